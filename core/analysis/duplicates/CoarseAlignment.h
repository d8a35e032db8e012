#pragma once

#include "core/analysis/duplicates/Alignment.h"
#include "core/analysis/duplicates/BandTrack.h"

namespace sonomorph::duplicates {

/// Finds a single shift from the waveforms and the mean spectra, which is all that a coarse track
/// has. The shorter sound must lie within the longer. Never sets `isSure`.
Alignment alignCoarsely(const BandTrack& before, const BandTrack& after);

} // namespace sonomorph::duplicates
