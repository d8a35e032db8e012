#include "core/dsp/DcBlocker.h"

#include "core/dsp/AnalysisRate.h"
#include "core/dsp/VectorMath.h"
#include "core/dsp/Window.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph {
namespace {

constexpr std::size_t primingSamples = 2646;
constexpr double pull = 2 * std::numbers::pi * 5 / analysisRateHz;

/// After this many zeros the filter's tail is cut, so that digital silence stays silence.
constexpr std::size_t zerosOfSilence = 441;

/// Far above any real sample, and low enough that powers and their sums fit in a float.
constexpr float largestSample = 1e10F;

/// The first sample misleads when a sound starts abruptly, and the mean when it starts within the
/// stretch. An offset shows in both, so the smaller is believed.
double offsetOf(std::span<const float> start) {
    const std::vector<float> window = hannWindow(start.size());
    const float mean = dot(start, window) / sum(window);
    const float offset = std::abs(mean) < std::abs(start[0]) ? mean : start[0];
    return std::clamp(offset, -largestSample, largestSample);
}

} // namespace

std::span<const float> DcBlocker::push(std::span<const float> samples) {
    if (isPrimed_) {
        samples_.clear();
    }
    samples_.insert(samples_.end(), samples.begin(), samples.end());
    if (!isPrimed_ && samples_.size() < primingSamples) {
        return {};
    }
    if (!isPrimed_) {
        offset_ = offsetOf(std::span<const float>(samples_).first(primingSamples));
    }
    return filter();
}

std::span<const float> DcBlocker::finish() {
    if (isPrimed_ || samples_.empty()) {
        return {};
    }
    offset_ = offsetOf(samples_);
    return filter();
}

std::span<const float> DcBlocker::filter() {
    isPrimed_ = true;
    double offset = offset_;
    std::size_t zeros = zerosInARow_;
    for (float& sample : samples_) {
        zeros = sample == 0 ? zeros + 1 : 0;
        if (zeros == zerosOfSilence) {
            offset = 0;
        }
        const double input = std::clamp(sample, -largestSample, largestSample);
        sample = static_cast<float>(input - offset);
        offset = offset * (1 - pull) + input * pull;
    }
    offset_ = offset;
    zerosInARow_ = zeros;
    return samples_;
}

} // namespace sonomorph
