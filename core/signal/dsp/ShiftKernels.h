#pragma once

#include <array>
#include <cstdint>
#include <span>

// Cross-correlation of patterns whose norm is at most 1. It multiplies 16-bit integers, for twice
// the SIMD throughput of floats, and is accurate to about 2e-5.
namespace sonomorph::dsp {

/// Two consecutive values, packed as 16-bit integers.
using ValuePair = std::int32_t;

/// Fills `out`, whose size is a multiple of 16. `values` must be at least one longer.
void packPairs(std::span<const float> values, std::span<ValuePair> out);

/// The dot products of a pattern with the values from each shift on.
using ShiftedDots = std::array<float, 80>;

/// For four patterns of one even size, which share each load of `values`.
std::array<ShiftedDots, 4>
slidingDotsOfFour(const std::array<std::span<const ValuePair>, 4>& patterns,
                  std::span<const ValuePair> values);

} // namespace sonomorph::dsp
