#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// Cuts a repetition into its cycles, at the minima of the level around the teeth of the comb that
/// makes them lowest (Peeters and Deruty, II-D2). Each tooth is set from the cut before it, so the
/// comb follows a drifting tempo. In order, and one at least.
std::vector<TimeSpan> locateCycles(const descriptors::Tracks& tracks, TimeSpan core,
                                   double periodS);

/// The cycle of median energy among the middle three, so that a weak or a stressed one is avoided.
TimeSpan typicalCycle(const descriptors::Tracks& tracks, std::span<const TimeSpan> cycles);

} // namespace sonomorph::morphology
