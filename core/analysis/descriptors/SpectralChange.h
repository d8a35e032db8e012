#pragma once

#include "core/analysis/descriptors/Components.h"
#include "core/signal/dsp/SpectrumKernels.h"

namespace sonomorph::descriptors {

/// How a spectrum changes from frame to frame and from octave to octave: flux and predictivity
/// (Lerch, 3.3.2 and 3.4.1.6) and the derivatives of Srinivasan and Kankanhalli, 3.2 and 3.3.
class SpectralChange {
public:
    /// For evenly spaced bins that start one step above 0 Hz, a multiple of 64 of them.
    explicit SpectralChange(const Components& bins);

    /// Values that need one or two earlier frames are none until that many have been seen.
    ChangeValues measure(const Components& bins, dsp::SplitBins complexBins);

    void interrupt() { framesSeen_ = 0; }

private:
    struct Past {
        explicit Past(std::size_t size);

        AlignedVector<float> octaveRises; ///< ln E(2f) - ln E(f)
        AlignedVector<float> magnitudes;
        AlignedVector<float> cosines;
        AlignedVector<float> sines;
    };

    Past last_;
    Past beforeLast_;
    AlignedVector<float> riseWeights_; ///< 1 / ln f, divided by the number of weights
    AlignedVector<float> zeros_;
    std::size_t framesSeen_ = 0;
};

} // namespace sonomorph::descriptors
