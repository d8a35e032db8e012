#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// Onsets by spectral flux: the times in `span` at which the half of the bands that rise most do so
/// by `leastRiseDb` on average. In seconds, in order. Sound at the very start counts as a rise from
/// the quietest level.
std::vector<double> findOnsets(const descriptors::Tracks& tracks, TimeSpan span, float leastRiseDb);

/// The onsets of the fine envelopes, which tell apart clicks that are 25 ms from each other.
std::vector<double> findClicks(const descriptors::Tracks& tracks, TimeSpan span);

} // namespace sonomorph::morphology
