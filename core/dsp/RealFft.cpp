#include "core/dsp/RealFft.h"

#include <fftw3.h>

#include <algorithm>
#include <map>
#include <mutex>

namespace sonomorph {
namespace {

struct Plans {
    fftwf_plan forward;
    fftwf_plan inverse;
};

fftwf_complex* asFftw(std::complex<float>* bins) {
    return reinterpret_cast<fftwf_complex*>(bins);
}

/// Plans are made once for each size and kept: planning is slow and not thread-safe, while a plan
/// runs on any aligned buffers. They are estimated, as measured ones differ from run to run.
Plans plansFor(std::size_t size, float* samples, fftwf_complex* bins) {
    static std::mutex planning;
    static auto* const known = new std::map<std::size_t, Plans>;
    const std::lock_guard<std::mutex> lock(planning);
    const auto [entry, isNew] = known->try_emplace(size);
    if (isNew) {
        const int length = static_cast<int>(size);
        entry->second = {fftwf_plan_dft_r2c_1d(length, samples, bins, FFTW_ESTIMATE),
                         fftwf_plan_dft_c2r_1d(length, bins, samples, FFTW_ESTIMATE)};
    }
    return entry->second;
}

} // namespace

RealFft::RealFft(std::size_t size)
    : size_(size), samples_(fftwf_alloc_real(size), fftwf_free),
      bins_(reinterpret_cast<std::complex<float>*>(fftwf_alloc_complex(size / 2 + 1)), fftwf_free) {
    if (!samples_ || !bins_) {
        throw std::bad_alloc();
    }
    const Plans plans = plansFor(size, samples_.get(), asFftw(bins_.get()));
    forward_ = plans.forward;
    inverse_ = plans.inverse;
    std::ranges::fill(samples(), 0.0F);
    std::ranges::fill(bins(), 0.0F);
}

void RealFft::forward() {
    fftwf_execute_dft_r2c(forward_, samples_.get(), asFftw(bins_.get()));
}

void RealFft::inverse() {
    fftwf_execute_dft_c2r(inverse_, asFftw(bins_.get()), samples_.get());
}

} // namespace sonomorph
