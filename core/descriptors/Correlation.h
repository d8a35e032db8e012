#pragma once

#include "core/descriptors/Spectrum.h"

namespace sonomorph {

/// The autocorrelation of a windowed frame, from its spectrum, and the descriptors that follow.
class Correlation {
public:
    explicit Correlation(const Spectrum& spectrum);

    /// For a spectrum that is not silent.
    void analyse(const Spectrum& spectrum);

    /// By lag in samples, up to half a window; 1 at lag 0.
    std::span<const float> values() const { return values_; }
    /// What the window alone gives at the same lags: a periodic sound reaches this, no more.
    std::span<const float> ofWindow() const { return ofWindow_; }

    CorrelationValues measure(const Spectrum& spectrum) const;

private:
    /// The largest absolute value after the main lobe (Lerch, 3.4.1.4).
    Reading maximum() const;
    /// The RMS error of linear prediction from 12 samples over the frame's RMS (Lerch, 3.4.1.5).
    Reading predictivityRatio() const;

    RealFft fft_;
    std::vector<float> values_;
    std::vector<float> ofWindow_;
    std::size_t lowBins_;
    std::vector<float> cosines_; ///< for each lag at 11025 Hz, over the bins that this rate has
};

} // namespace sonomorph
