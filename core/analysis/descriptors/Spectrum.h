#pragma once

#include "core/analysis/descriptors/Components.h"
#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/SpectrumKernels.h"

namespace sonomorph::descriptors {

/// The spectrum of one frame, which all descriptors share. It leaves out the bin at 0 Hz, so the
/// first is at `binHz()`. A steady sine reads as its own amplitude.
class Spectrum {
public:
    explicit Spectrum(std::size_t windowSamples);

    void analyse(std::span<const float> frame);

    bool isSilent() const { return components_.strongest() < 1e-9F; }
    const Components& components() const { return components_; }
    dsp::SplitBins bins() const { return {real_, imaginary_}; }
    std::span<const float> window() const { return window_; }
    std::size_t size() const { return components_.size(); }
    float binHz() const { return binHz_; }

    /// The mean square of the frame, weighted by the window (Peeters 2004, 5.1).
    float energy() const { return energy_; }
    /// Turns a sum of bin powers into a mean square.
    float energyPerPower() const { return energyPerPower_; }

private:
    std::vector<float> window_;
    AlignedVector<float> scaledWindow_; ///< so that the bins come out as amplitudes
    dsp::RealFft fft_;
    AlignedVector<float> real_;
    AlignedVector<float> imaginary_;
    Components components_;
    float binHz_;
    float energyPerPower_;
    float energy_ = 0;
};

} // namespace sonomorph::descriptors
