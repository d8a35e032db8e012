#pragma once

#include "core/base/AlignedVector.h"
#include "core/signal/dsp/MatrixKernels.h"

#include <vector>

namespace sonomorph::dsp {

/// Sums a spectrum into bands. The spectrum's first value is the bin at `binHz`, not the one at 0.
class FilterBank {
public:
    /// Triangles of height 1 that each reach from one corner over the next to the one after. A
    /// side narrower than a bin is widened to one, so that no band is empty.
    static FilterBank triangular(std::span<const double> cornersHz, double binHz, std::size_t bins);

    /// Triangles evenly spaced in mel.
    static FilterBank mel(std::size_t count, double lowHz, double highHz, double binHz,
                          std::size_t bins);

    /// 24 rectangles of one Bark each; the last takes all above.
    static FilterBank bark(double binHz, std::size_t bins);

    /// The same bands, weighted by the response of the outer and middle ear. For power spectra.
    FilterBank throughEar() const;

    std::size_t size() const { return bands_.size(); }
    std::span<const float> centresHz() const { return centresHz_; }

    void apply(std::span<const float> spectrum, std::span<float> bands) const;

private:
    FilterBank(double binHz, std::size_t bins) : binHz_(binHz), bins_(bins) {}

    double hzOf(std::size_t value) const { return static_cast<double>(value + 1) * binHz_; }
    void addBand(std::size_t firstValue, std::span<const float> weights, double centreHz);

    /// Packs the lowest, narrow bands into groups for `sumBandGroups`, where that is faster.
    void groupNarrowBands();

    double binHz_;
    std::size_t bins_;
    std::vector<BandPlace> bands_;
    AlignedVector<float> weights_;
    std::vector<float> centresHz_;
    std::vector<BandPlace> groups_;
    AlignedVector<float> groupWeights_;
};

} // namespace sonomorph::dsp
