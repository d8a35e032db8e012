#include "core/dsp/RealFft.h"

#include "core/dsp/FourierKernels.h"

#include <fftw3.h>

#include <cassert>

namespace sonomorph::dsp {

RealFft::RealFft(std::size_t size)
    : samples_(size), bins_(size / 2 + 1), twiddles_(twiddlesFor(size / 2)),
      forward_(planFor(FftWay::Forward, size / 2, samples_.data(), bins_.data())),
      inverse_(planFor(FftWay::Inverse, size / 2, bins_.data(), samples_.data())) {
    assert(size > 0 && size % 2 == 0);
}

void RealFft::forward() {
    fftwf_execute_dft(forward_, reinterpret_cast<fftwf_complex*>(samples_.data()),
                      reinterpret_cast<fftwf_complex*>(bins_.data()));
    unfoldSpectrum(bins_, twiddles_);
}

void RealFft::inverse() {
    foldSpectrum(bins_, twiddles_);
    fftwf_execute_dft(inverse_, reinterpret_cast<fftwf_complex*>(bins_.data()),
                      reinterpret_cast<fftwf_complex*>(samples_.data()));
}

} // namespace sonomorph::dsp
