#pragma once

#include <array>
#include <span>

// SIMD selection of the largest and smallest of some positive values, by bisection and counting
// rather than by sorting. `count` is from 1 to the number of values.

namespace sonomorph::dsp {

/// A threshold that at least `count` values reach, and that at most `count` exceed.
float cutBelowLargest(std::span<const float> values, std::size_t count);

struct ExtremeSums {
    float smallest = 0;
    float largest = 0;
};

/// The sums of the `count` smallest and of the `count` largest.
ExtremeSums sumExtremes(std::span<const float> values, std::size_t count);

/// Puts the element-wise minimum in `low` and the maximum in `high`. Values may have any sign.
void sortPairs(std::span<float> low, std::span<float> high);

/// Room that `selectRank` needs after the values.
inline constexpr std::size_t selectionPadding = 16;

/// The values at `rank` (from 0) and at the next rank, or infinity if there is none. Ignores the
/// last `selectionPadding` values. Values may have any sign, and are overwritten.
std::array<float, 2> selectRank(std::span<float> padded, std::size_t rank);

} // namespace sonomorph::dsp
