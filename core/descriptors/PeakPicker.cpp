#include "core/descriptors/PeakPicker.h"

#include "core/dsp/Extremes.h"
#include "core/dsp/SpectrumKernels.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::descriptors {

PeakPicker::PeakPicker(std::size_t binCount) : places_(binCount), heights_(binCount) {
    peaks_.reserve(binCount / 3 + 1);
    strong_.reserve(strongCapacity);
}

void PeakPicker::pick(const Components& bins) {
    const std::span<const float> logs = bins.logRatios();
    const std::span<const float> hz = bins.hz().places;
    peaks_.resize(dsp::findMaxima(bins.amplitudes(), 2, 1e-3F * bins.strongest(), places_));
    const std::span<float> heights(heights_.data(), peaks_.size());
    for (std::size_t index = 0; index < peaks_.size(); ++index) {
        const std::uint32_t bin = places_[index];
        const dsp::Vertex top = dsp::vertexOf(logs[bin - 1], logs[bin], logs[bin + 1]);
        peaks_[index] = {hz[bin] + top.offset * (hz[1] - hz[0]), 0, bin};
        // A neighbour in a null would throw the parabola far above any real lobe.
        heights[index] = std::min(top.height, logs[bin] + 0.2F);
    }
    dsp::exponentials(heights, 1, heights);
    for (std::size_t index = 0; index < peaks_.size(); ++index) {
        peaks_[index].amplitude = heights[index] * bins.strongest();
    }

    float threshold = 1e-2F;
    if (heights.size() > strongCapacity) {
        threshold = std::max(threshold, dsp::cutBelowLargest(heights, strongCapacity));
    }
    // Listed without a branch, which would often be foreseen wrongly.
    std::size_t count = 0;
    for (std::size_t index = 0; index < heights.size(); ++index) {
        places_[count] = static_cast<std::uint32_t>(index);
        count += static_cast<std::size_t>(heights[index] >= threshold);
    }
    strong_.clear();
    for (const std::uint32_t index : std::span(places_).first(std::min(count, strongCapacity))) {
        strong_.push_back(peaks_[index]);
    }
}

} // namespace sonomorph::descriptors
