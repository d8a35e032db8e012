#pragma once

#include <complex>
#include <memory>
#include <span>

struct fftwf_plan_s;

namespace sonomorph {

/// The Fourier transform of real samples, both ways, unnormalised, on buffers of its own.
class RealFft {
public:
    explicit RealFft(std::size_t size);

    std::size_t size() const { return size_; }
    std::span<float> samples() { return {samples_.get(), size_}; }
    /// From 0 Hz to half the sample rate, both included.
    std::span<std::complex<float>> bins() { return {bins_.get(), size_ / 2 + 1}; }

    /// From `samples()` to `bins()`. The samples are kept.
    void forward();
    /// From `bins()` to `samples()`, which come out `size()` times too large. The bins are lost.
    void inverse();

private:
    std::size_t size_;
    std::unique_ptr<float, void (*)(void*)> samples_;
    std::unique_ptr<std::complex<float>, void (*)(void*)> bins_;
    fftwf_plan_s* forward_ = nullptr;
    fftwf_plan_s* inverse_ = nullptr;
};

} // namespace sonomorph
