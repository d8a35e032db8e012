#pragma once

#include <array>
#include <complex>
#include <span>

// General loops over floats, on the widest vector instructions that the processor has. The first
// argument sets the length; the others must be at least as long. Outputs may be the inputs.

namespace sonomorph::dsp {

float sum(std::span<const float> values);
float dot(std::span<const float> first, std::span<const float> second);
float squaredDistance(std::span<const float> first, std::span<const float> second);

/// The largest absolute value; 0 for none.
float peakOf(std::span<const float> values);

/// Sums of the second, third and fourth powers of `values - centre`, each term times its weight.
std::array<float, 3> centralSums(std::span<const float> values, std::span<const float> weights,
                                 float centre);

void multiply(std::span<const float> first, std::span<const float> second, std::span<float> out);
void addScaled(std::span<const float> values, float factor, std::span<float> sums);

/// max(values * factor + offset, floor)
void scaleAndFloor(std::span<const float> values, float factor, float offset, float floor,
                   std::span<float> out);

/// ln(max(values * factor, floor)), for a floor above 0.
void logarithms(std::span<const float> values, float factor, float floor, std::span<float> out);

/// exp(values * factor)
void exponentials(std::span<const float> values, float factor, std::span<float> out);

/// Absolute values, times `factor`.
void magnitudes(std::span<const std::complex<float>> bins, float factor, std::span<float> out);

/// out[shift] is the dot product of `pattern` with `values` from `shift` on, for all of `out`.
void slidingDots(std::span<const float> pattern, std::span<const float> values,
                 std::span<float> out);

/// The same for four patterns of one size, which share each load of `values`. Row n of `out`
/// belongs to pattern n, and its length is a multiple of 16.
void slidingDotsOfFour(const std::array<std::span<const float>, 4>& patterns,
                       std::span<const float> values, const std::array<std::span<float>, 4>& out);

/// Fills `sums` with those of one block after another. The size is a multiple of 8.
void sumBlocks(std::span<const float> values, std::size_t blockSize, std::span<float> sums);

/// The place of the first of the largest values; 0 for none.
std::size_t placeOfMaximum(std::span<const float> values);

} // namespace sonomorph::dsp
