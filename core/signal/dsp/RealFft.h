#pragma once

#include "core/base/AlignedVector.h"

#include <complex>
#include <span>

namespace sonomorph::dsp {

/// The Fourier transform of real samples, both ways, unnormalised, on buffers of its own.
/// It uses FFTW's complex transform of half the size, which is faster than its real one.
class RealFft {
public:
    /// The size is a power of two, from 2.
    explicit RealFft(std::size_t size);

    std::size_t size() const { return samples_.size(); }
    std::span<float> samples() { return samples_; }
    /// From 0 Hz to half the sample rate, both included.
    std::span<std::complex<float>> bins() { return bins_; }

    /// From `samples()` to `bins()`. The samples are kept.
    void forward();

    /// The same into two arrays of `size() / 2` values, without the bin at 0 Hz.
    void forwardSplit(std::span<float> real, std::span<float> imaginary);

    /// The same for the bins' squared magnitudes.
    void forwardPowers(std::span<float> powers);

    /// From `bins()` to `samples()`, which come out `size()` times too large.
    void inverse();

    /// The same from what `forwardPowers` gives, which makes the samples its autocorrelation.
    void inversePowers(std::span<const float> powers);

private:
    struct Plans;
    const Plans& plansForSize();

    /// Leaves the complex spectrum in `packed_`, and returns the two outer bins, which are real.
    std::pair<float, float> transformPacked();
    void restorePacked(float lowestBin, float highestBin);

    AlignedVector<float> samples_;
    AlignedVector<std::complex<float>> bins_;
    AlignedVector<std::complex<float>> packed_;
    const Plans* plans_;
};

/// The calling thread's transform of a size, for short jobs that would take longer to make one.
/// Its buffers hold whatever the last job left, and are the caller's until it calls another.
RealFft& sharedFft(std::size_t size);

} // namespace sonomorph::dsp
