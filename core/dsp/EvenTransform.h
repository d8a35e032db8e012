#pragma once

#include "core/base/AlignedVector.h"
#include "core/dsp/FftPlans.h"

#include <complex>
#include <span>
#include <vector>

namespace sonomorph::dsp {

/// The inverse Fourier transform of a power spectrum, which is its autocorrelation. Having no
/// phases, it needs less preparing than `RealFft` does.
class EvenTransform {
public:
    /// For so many bins from one step above 0 Hz to half the sample rate; a multiple of 32.
    explicit EvenTransform(std::size_t binCount);

    /// Returns twice as many samples as there are bins, unnormalised, valid until the next call.
    std::span<const float> inverse(std::span<const float> bins);

private:
    std::vector<float> cosines_;
    std::vector<float> sines_;
    AlignedVector<std::complex<float>> folded_;
    AlignedVector<std::complex<float>> samples_;
    fftwf_plan_s* plan_;
};

} // namespace sonomorph::dsp
