#pragma once

#include <array>
#include <cstdint>
#include <span>

// Cross-correlation of patterns whose length is at most 1. It multiplies 16-bit integers, of which
// vector instructions take twice as many as of floats, and is right to about 2e-5.
namespace sonomorph::dsp {

/// A value and the next.
using ValuePair = std::int32_t;

/// Fills `out`, whose size is a multiple of 16, from one more value than that.
void packPairs(std::span<const float> values, std::span<ValuePair> out);

/// The dot products of a pattern with the values from each shift on.
using ShiftedDots = std::array<float, 80>;

/// For four patterns of one even size, which share each load of `values`.
std::array<ShiftedDots, 4>
slidingDotsOfFour(const std::array<std::span<const ValuePair>, 4>& patterns,
                  std::span<const ValuePair> values);

} // namespace sonomorph::dsp
