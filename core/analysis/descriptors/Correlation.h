#pragma once

#include "core/analysis/descriptors/Spectrum.h"
#include "core/signal/dsp/RealFft.h"

namespace sonomorph::descriptors {

/// The autocorrelation of a windowed frame, from its spectrum, and the descriptors that follow.
class Correlation {
public:
    explicit Correlation(const Spectrum& spectrum);

    /// For a spectrum that is not silent.
    void analyse(const Spectrum& spectrum);

    /// The autocorrelation by lag in samples, up to half a window, divided by `ofWindow()`. It is 1
    /// at lag 0, and near 1 again at each period of a periodic sound.
    std::span<const float> corrected() const { return corrected_; }
    /// The autocorrelation of the window itself, at the same lags.
    std::span<const float> ofWindow() const { return ofWindow_; }

    /// The lags at which `corrected()` peaks above 0.3, in order.
    std::span<const std::uint32_t> peakLags() const { return {peakLags_.data(), peakCount_}; }

    CorrelationValues measure(const Spectrum& spectrum) const;

private:
    /// The largest absolute value after the main lobe (Lerch, 3.4.1.4).
    Reading maximum() const;
    /// The RMS error of linear prediction from 12 samples over the frame's RMS (Lerch, 3.4.1.5).
    Reading predictivityRatio() const;

    dsp::RealFft fft_;
    AlignedVector<float> values_;
    std::vector<float> ofWindow_;
    AlignedVector<float> corrections_;
    AlignedVector<float> corrected_;
    std::vector<std::uint32_t> peakLags_;
    std::size_t peakCount_ = 0;
    std::size_t lowBins_;
    AlignedVector<float> cosines_; ///< a row of the bins below 5.5 kHz for each lag at 11025 Hz
};

} // namespace sonomorph::descriptors
