#include "core/analysis/descriptors/SpectralChange.h"

#include <algorithm>

namespace sonomorph::descriptors {

SpectralChange::Past::Past(std::size_t size)
    : octaveRises(size / 2), magnitudes(size), cosines(size), sines(size) {}

SpectralChange::SpectralChange(const Components& bins)
    : last_(bins.size()), beforeLast_(bins.size()), riseWeights_(bins.size() / 2),
      zeros_(bins.size() / 2) {
    for (std::size_t bin = 0; bin < riseWeights_.size(); ++bin) {
        riseWeights_[bin] =
            1 / (std::log(bins.hz().places[bin]) * static_cast<float>(riseWeights_.size()));
    }
}

ChangeValues SpectralChange::measure(const Components& bins, dsp::SplitBins complexBins) {
    ChangeValues values;
    const dsp::ChangeSums sums = dsp::sumChanges(
        complexBins, bins.amplitudes(), {last_.magnitudes, last_.cosines, last_.sines},
        {beforeLast_.magnitudes, beforeLast_.cosines, beforeLast_.sines});
    if (framesSeen_ >= 2) {
        values.predictivity =
            std::clamp(-0.299F - 0.43F * std::log(sums.unpredictability), 0.0F, 1.0F);
        values.secondDerivative = sums.secondDifferences;
    }

    // The oldest frame's buffers are reused for the present frame.
    Past& present = beforeLast_;
    dsp::octaveDifferences(bins.logRatios(), 2, present.octaveRises);
    values.harmonicDerivative = dsp::weightedDistance(present.octaveRises, zeros_, riseWeights_);
    if (framesSeen_ >= 1) {
        values.flux = std::sqrt(sums.squaredSteps) / static_cast<float>(bins.size());
        values.mixedDerivative =
            dsp::weightedDistance(present.octaveRises, last_.octaveRises, riseWeights_);
    }
    std::swap(last_, beforeLast_);
    ++framesSeen_;
    return values;
}

} // namespace sonomorph::descriptors
