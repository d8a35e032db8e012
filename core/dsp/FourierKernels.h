#pragma once

#include <complex>
#include <span>

// The passes that let a complex transform of half the length stand for a real one. Taken as complex
// numbers, real samples have the even ones as real parts and the odd ones as imaginary parts.

namespace sonomorph::dsp {

/// Turns the M bins of real samples taken as complex numbers into their own M + 1 bins, in place.
/// The twiddles are (1 - i exp(-i pi k / M)) / 2, for k from 0 to M / 2.
void unfoldSpectrum(std::span<std::complex<float>> bins,
                    std::span<const std::complex<float>> twiddles);

/// The way back, to twice the size.
void foldSpectrum(std::span<std::complex<float>> bins,
                  std::span<const std::complex<float>> twiddles);

/// The same for the M bins of a real, even spectrum from one step above 0 Hz. The cosines and sines
/// are those of pi k / M.
void foldEvenSpectrum(std::span<const float> values, std::span<const float> cosines,
                      std::span<const float> sines, std::span<std::complex<float>> out);

} // namespace sonomorph::dsp
