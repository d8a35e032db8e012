#pragma once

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

} // namespace sonomorph::dsp
