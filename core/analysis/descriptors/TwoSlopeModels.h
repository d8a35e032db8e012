#pragma once

#include "core/analysis/descriptors/GlobalValues.h"

#include <span>

// The features that Peeters and Deruty propose for their dynamic and melodic profiles. All take
// curves at the frame rate, and are none for silence or for fewer than three sounding frames.

namespace sonomorph::descriptors {

/// Two lines through the logarithm of the smoothed loudness, which meet at its maximum (II-B). The
/// shares are relative durations. A side of no length has no slope and no error.
TwoSlopes dynamicSlopes(std::span<const float> loudness);

/// The time above 40% of the largest loudness, over the time from first to last above 10% (II-B7).
Reading relativeEffectiveDuration(std::span<const float> loudness);

/// Two lines that meet halfway, through the running sum of the steps of `filters`, each counted by
/// its sign and its frame's energy (II-C). The shares are those of the energy.
TwoSlopes melodicSlopes(std::span<const float> filters, std::span<const float> energies);

} // namespace sonomorph::descriptors
