#pragma once

#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Iteration.h"
#include "core/analysis/morphology/Melody.h"
#include "core/analysis/morphology/Tones.h"

namespace sonomorph::morphology {

/// The features for the kind: how the formants, the level and the fundamental move, and whether
/// there are notes and a beat. Spectra are taken only from the telephone band.
Features kindFeatures(const descriptors::Tracks& tracks, TimeSpan core, const Melody& melody,
                      const Iteration& iteration, const Tones& tones);

} // namespace sonomorph::morphology
