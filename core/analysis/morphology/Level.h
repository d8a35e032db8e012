#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// 160 dB below full scale, which is under the last bit of any recording.
inline constexpr float silentPower = 1e-16F;

/// The level above 40 Hz at the fine rate, smoothed over `reach` steps to either side. In decibels
/// against its own maximum, and no lower than `floorDb`.
std::vector<float> levelDb(const descriptors::Tracks& tracks, TimeSpan span, std::size_t reach,
                           float floorDb);

/// Any powers in decibels against their maximum, and no lower than `floorDb`.
std::vector<float> relativeDb(std::span<const float> powers, float floorDb);

/// The stretch of `span` from where the level first comes within `rangeDb` of its peak to where it
/// last is. Profiles look only at this, so silence and faint noise around a sound do not count.
TimeSpan coreOf(const descriptors::Tracks& tracks, TimeSpan span, float rangeDb = 38);

/// The time span of the steps [first, end) of a fine curve of `span`.
TimeSpan fineStretch(TimeSpan span, std::size_t first, std::size_t end);

} // namespace sonomorph::morphology
