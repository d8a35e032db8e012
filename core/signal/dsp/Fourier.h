#pragma once

#include <span>
#include <vector>

// Autocorrelation and spectrum of a whole curve by FFT, in memory independent of its length.

namespace sonomorph::dsp {

/// For each lag below `lags`, the sum of values[i] * values[i + lag].
std::vector<float> laggedProducts(std::span<const float> values, std::size_t lags);

/// The amplitudes of the sinusoids in a curve, at `size / 2 + 1` frequencies from 0 to half its
/// rate, through a Hann window. A curve longer than `size` is averaged over several windows.
std::vector<float> amplitudeSpectrum(std::span<const float> values, std::size_t size);

} // namespace sonomorph::dsp
