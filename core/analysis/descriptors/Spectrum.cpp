#include "core/analysis/descriptors/Spectrum.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

#include <cassert>

namespace sonomorph::descriptors {

// Zero padding of half a window or more keeps the autocorrelation from wrapping round within the
// lags that are read.
Spectrum::Spectrum(std::size_t windowSamples)
    : window_(dsp::hannWindow(windowSamples)), scaledWindow_(windowSamples),
      fft_(std::bit_ceil(windowSamples * 3 / 2)), real_(fft_.size() / 2), imaginary_(real_.size()),
      components_(real_.size()), binHz_(dsp::analysisRateHz / static_cast<float>(fft_.size())),

      energyPerPower_(dsp::sum(window_) * dsp::sum(window_) /
                      (2 * static_cast<float>(fft_.size()) * dsp::dot(window_, window_))) {
    dsp::scaleAndFloor(window_, 2 / dsp::sum(window_), 0, 0, scaledWindow_);
    std::vector<float> hz(real_.size());
    for (std::size_t bin = 0; bin < hz.size(); ++bin) {
        hz[bin] = static_cast<float>(bin + 1) * binHz_;
    }
    components_.setFrequencies(hz);
}

void Spectrum::analyse(std::span<const float> frame) {
    assert(frame.size() == window_.size());
    dsp::multiply(frame, scaledWindow_, fft_.samples());
    fft_.forwardSplit(real_, imaginary_);
    components_.setMagnitudesOf(real_, imaginary_);
    energy_ = components_.totalPower() * energyPerPower_;
}

} // namespace sonomorph::descriptors
