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

/// max(values * factor, floor) to the power of 1/4, for a floor of 0 or more.
void fourthRoots(std::span<const float> values, float factor, float floor, std::span<float> out);

/// Absolute values, times `factor`.
void magnitudes(std::span<const std::complex<float>> bins, float factor, std::span<float> out);

/// The place of the first of the largest values; 0 for none.
std::size_t placeOfMaximum(std::span<const float> values);

} // namespace sonomorph::dsp
