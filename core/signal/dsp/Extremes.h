#pragma once

#include <array>
#include <span>

// The largest and the smallest few of some positive values, found by counting rather than by
// sorting, on vector instructions. `count` is from 1 to the number of values.

namespace sonomorph::dsp {

/// A value that `count` or more of them reach, and that no more than `count` exceed.
float cutBelowLargest(std::span<const float> values, std::size_t count);

struct ExtremeSums {
    float smallest = 0;
    float largest = 0;
};

/// The sums of the `count` smallest and of the `count` largest.
ExtremeSums sumExtremes(std::span<const float> values, std::size_t count);

/// Leaves the smaller of each two in `low`, and the larger in `high`. They may have any sign.
void sortPairs(std::span<float> low, std::span<float> high);

/// Room that `selectRank` needs after the values.
inline constexpr std::size_t selectionPadding = 16;

/// The value of a rank from 0 among all but the last `selectionPadding`, and that of the next rank,
/// or infinity. They may have any sign, and are lost.
std::array<float, 2> selectRank(std::span<float> padded, std::size_t rank);

} // namespace sonomorph::dsp
