#include "core/dsp/FftPlans.h"

#include <fftw3.h>

#include <map>
#include <mutex>

namespace sonomorph {
namespace {

fftwf_plan makePlan(FftKind kind, int size, void* input, void* output) {
    auto* const bins = static_cast<fftwf_complex*>(kind == FftKind::RealForward ? output : input);
    switch (kind) {
    case FftKind::RealForward:
        return fftwf_plan_dft_r2c_1d(size, static_cast<float*>(input), bins, FFTW_ESTIMATE);
    case FftKind::RealInverse:
        return fftwf_plan_dft_c2r_1d(size, bins, static_cast<float*>(output), FFTW_ESTIMATE);
    case FftKind::ComplexInverse:
        break;
    }
    return fftwf_plan_dft_1d(size, bins, static_cast<fftwf_complex*>(output), FFTW_BACKWARD,
                             FFTW_ESTIMATE);
}

} // namespace

fftwf_plan_s* planFor(FftKind kind, std::size_t size, void* input, void* output) {
    static std::mutex planning;
    static auto* const known = new std::map<std::pair<FftKind, std::size_t>, fftwf_plan>;
    const std::lock_guard<std::mutex> lock(planning);
    fftwf_plan& plan = (*known)[{kind, size}];
    if (plan == nullptr) {
        plan = makePlan(kind, static_cast<int>(size), input, output);
    }
    return plan;
}

} // namespace sonomorph
