#include "core/analysis/descriptors/PeakPicker.h"

#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/PeakKernels.h"

#include <algorithm>

namespace sonomorph::descriptors {

PeakPicker::PeakPicker(std::size_t binCount)
    : bins_(dsp::PeakArrays::roomFor(binCount)), logs_(bins_.size()), hz_(bins_.size()),
      amplitudes_(bins_.size()), places_(bins_.size()) {
    strong_.reserve(strongCapacity);
}

void PeakPicker::pick(const Components& bins) {
    constexpr float sixtyDecibelsDown = -6.9077553F;
    // Limits the interpolation: a neighbour in a null would put the vertex far above any real lobe.
    constexpr float mostRise = 0.2F;
    const std::span<const float> hz = bins.hz().places;
    count_ = dsp::findPeaks(bins.logRatios(), sixtyDecibelsDown, mostRise,
                            {hz[0], hz[1] - hz[0], bins.strongest()},
                            {bins_.data(), logs_.data(), hz_.data(), amplitudes_.data()});
    float threshold = 1e-2F * bins.strongest();
    if (count_ > strongCapacity) {
        threshold = std::max(threshold, dsp::cutBelowLargest(used(amplitudes_), strongCapacity));
    }
    const std::size_t count = dsp::findFrom(used(amplitudes_), threshold, places_);
    strong_.resize(std::min(count, strongCapacity));
    for (std::size_t index = 0; index < strong_.size(); ++index) {
        strong_[index] = {hz_[places_[index]], amplitudes_[places_[index]]};
    }
}

} // namespace sonomorph::descriptors
