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

    /// Like `forward`, into two arrays of `size() / 2` values, without the bin at 0 Hz.
    void forwardSplit(std::span<float> real, std::span<float> imaginary);

    /// Like `forwardSplit`, but writes the bins' squared magnitudes.
    void forwardPowers(std::span<float> powers);

    /// From `bins()` to `samples()`, which come out `size()` times too large.
    void inverse();

    /// Like `inverse`, from the output of `forwardPowers`. The samples become the autocorrelation.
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

/// A cached FFT for the calling thread, for short jobs where constructing one would dominate. Its
/// buffers hold stale data, and any function that the caller calls may overwrite them.
RealFft& sharedFft(std::size_t size);

} // namespace sonomorph::dsp
