#include "core/dsp/RealFft.h"

#include <fftw3.h>

namespace sonomorph {

RealFft::RealFft(std::size_t size)
    : samples_(size), bins_(size / 2 + 1),
      forward_(planFor(FftKind::RealForward, size, samples_.data(), bins_.data())),
      inverse_(planFor(FftKind::RealInverse, size, bins_.data(), samples_.data())) {}

void RealFft::forward() {
    fftwf_execute_dft_r2c(forward_, samples_.data(),
                          reinterpret_cast<fftwf_complex*>(bins_.data()));
}

void RealFft::inverse() {
    fftwf_execute_dft_c2r(inverse_, reinterpret_cast<fftwf_complex*>(bins_.data()),
                          samples_.data());
}

} // namespace sonomorph
