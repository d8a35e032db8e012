#pragma once

#include "core/base/AlignedVector.h"
#include "core/dsp/FftPlans.h"

#include <complex>
#include <span>

namespace sonomorph::dsp {

/// The Fourier transform of real samples, both ways, unnormalised, on buffers of its own. It is
/// FFTW's complex transform of half the length, as its real one ends in a pass on narrow vectors
/// that takes nearly as long again.
class RealFft {
public:
    /// The size is even.
    explicit RealFft(std::size_t size);

    std::size_t size() const { return samples_.size(); }
    std::span<float> samples() { return samples_; }
    /// From 0 Hz to half the sample rate, both included.
    std::span<std::complex<float>> bins() { return bins_; }

    /// From `samples()` to `bins()`. The samples are kept.
    void forward();
    /// From `bins()` to `samples()`, which come out `size()` times too large. The bins are lost.
    void inverse();

private:
    AlignedVector<float> samples_;
    AlignedVector<std::complex<float>> bins_;
    std::span<const std::complex<float>> twiddles_;
    fftwf_plan_s* forward_;
    fftwf_plan_s* inverse_;
};

} // namespace sonomorph::dsp
