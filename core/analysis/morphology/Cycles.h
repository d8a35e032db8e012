#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// Cuts a repetition into cycles at the level minima near the teeth of the best-fitting comb
/// (Peeters and Deruty, II-D2). Each tooth is placed from the previous cut, so the comb follows a
/// drifting tempo. In order, and at least one.
std::vector<TimeSpan> locateCycles(const descriptors::Tracks& tracks, TimeSpan core,
                                   double periodS);

/// The cycle of median energy among the middle three, so that a weak or a stressed one is avoided.
TimeSpan typicalCycle(const descriptors::Tracks& tracks, std::span<const TimeSpan> cycles);

} // namespace sonomorph::morphology
