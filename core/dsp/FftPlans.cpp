#include "core/dsp/FftPlans.h"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <numbers>
#include <vector>

namespace sonomorph::dsp {

fftwf_plan_s* planFor(FftWay way, std::size_t size, void* input, void* output) {
    static std::mutex planning;
    static auto* const known = new std::map<std::pair<FftWay, std::size_t>, fftwf_plan>;
    const std::scoped_lock lock(planning);
    fftwf_plan& plan = (*known)[{way, size}];
    if (plan == nullptr) {
        plan =
            fftwf_plan_dft_1d(static_cast<int>(size), static_cast<fftwf_complex*>(input),
                              static_cast<fftwf_complex*>(output),
                              way == FftWay::Forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE);
    }
    return plan;
}

std::span<const std::complex<float>> twiddlesFor(std::size_t size) {
    static std::mutex making;
    static auto* const known = new std::map<std::size_t, std::vector<std::complex<float>>>;
    const std::scoped_lock lock(making);
    std::vector<std::complex<float>>& twiddles = (*known)[size];
    for (std::size_t bin = twiddles.size(); bin <= size / 2; ++bin) {
        const double angle =
            std::numbers::pi * static_cast<double>(bin) / static_cast<double>(size);
        twiddles.emplace_back(static_cast<float>((1 - std::sin(angle)) / 2),
                              static_cast<float>(-std::cos(angle) / 2));
    }
    return twiddles;
}

} // namespace sonomorph::dsp
