#pragma once

#include "core/base/AlignedVector.h"

#include <complex>

// A real transform of 2N samples is a complex transform of N points, with even samples as the real
// parts and odd ones as the imaginary. These convert between the two spectra, for the bins 1 to N
// - 1.
namespace sonomorph::dsp {

/// -i exp(-i pi k / N), for k from 0 to N / 2.
struct Twiddles {
    explicit Twiddles(std::size_t count);

    std::size_t points;
    AlignedVector<float> real;
    AlignedVector<float> imaginary;
};

void unpackToBins(const Twiddles& twiddles, const std::complex<float>* packed,
                  std::complex<float>* bins);
void packFromBins(const Twiddles& twiddles, const std::complex<float>* bins,
                  std::complex<float>* packed);

/// In these three, the float arrays begin with bin 1.
void unpackToParts(const Twiddles& twiddles, const std::complex<float>* packed, float* real,
                   float* imaginary);
void unpackToPowers(const Twiddles& twiddles, const std::complex<float>* packed, float* powers);
void packFromPowers(const Twiddles& twiddles, const float* powers, std::complex<float>* packed);

} // namespace sonomorph::dsp
