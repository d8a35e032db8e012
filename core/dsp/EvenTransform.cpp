#include "core/dsp/EvenTransform.h"

#include "core/dsp/FourierKernels.h"

#include <fftw3.h>

#include <numbers>

namespace sonomorph::dsp {

EvenTransform::EvenTransform(std::size_t binCount)
    : folded_(binCount), samples_(binCount),
      plan_(planFor(FftWay::Inverse, binCount, folded_.data(), samples_.data())) {
    for (std::size_t bin = 0; bin < binCount; ++bin) {
        const double angle =
            std::numbers::pi * static_cast<double>(bin) / static_cast<double>(binCount);
        cosines_.push_back(static_cast<float>(std::cos(angle)));
        sines_.push_back(static_cast<float>(std::sin(angle)));
    }
}

std::span<const float> EvenTransform::inverse(std::span<const float> bins) {
    foldEvenSpectrum(bins, cosines_, sines_, folded_);
    fftwf_execute_dft(plan_, reinterpret_cast<fftwf_complex*>(folded_.data()),
                      reinterpret_cast<fftwf_complex*>(samples_.data()));
    return {reinterpret_cast<const float*>(samples_.data()), 2 * samples_.size()};
}

} // namespace sonomorph::dsp
