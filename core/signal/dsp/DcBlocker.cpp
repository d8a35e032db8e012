#include "core/signal/dsp/DcBlocker.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/SpectrumKernels.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::dsp {
namespace {

constexpr std::size_t primingSamples = 2646;
constexpr double pull = 2 * std::numbers::pi * 5 / analysisRateHz;

/// After this many zeros the filter's tail is cut, so that digital silence stays silence.
constexpr std::size_t zerosOfSilence = 441;

/// Far above any real sample, and low enough that powers and their sums fit in a float.
constexpr float largestSample = 1e10F;

/// Estimates the DC offset. The first sample misleads if a sound starts abruptly, and the mean if
/// it starts within these samples. A true offset shows in both, so the smaller is taken.
double offsetOf(std::span<const float> start) {
    const std::vector<float> window = hannWindow(start.size());
    const float mean = dot(start, window) / sum(window);
    const float offset = std::abs(mean) < std::abs(start[0]) ? mean : start[0];
    return std::clamp(offset, -largestSample, largestSample);
}

} // namespace

std::span<const float> DcBlocker::push(std::span<const float> samples) {
    if (isPrimed_) {
        return filter(samples);
    }
    start_.insert(start_.end(), samples.begin(), samples.end());
    return start_.size() < primingSamples ? std::span<const float>() : finish();
}

std::span<const float> DcBlocker::finish() {
    if (isPrimed_ || start_.empty()) {
        return {};
    }
    isPrimed_ = true;
    offset_ = offsetOf({start_.data(), std::min(start_.size(), primingSamples)});
    return filter(start_);
}

std::span<const float> DcBlocker::filter(std::span<const float> samples) {
    // Shorter than `zerosOfSilence`, so that a whole silence cannot lie inside one run.
    constexpr std::size_t runSamples = 256;
    out_.resize(std::max(out_.size(), samples.size()));
    for (std::size_t first = 0; first < samples.size(); first += runSamples) {
        const std::span<const float> run =
            samples.subspan(first, std::min(runSamples, samples.size() - first));
        const std::span<float> out(&out_[first], run.size());
        const float peak = peakOf(run);
        if (peak == 0 && offset_ == 0) {
            std::ranges::fill(out, 0.0F);
            zerosInARow_ += run.size();
        } else if (peak <= largestSample && run.front() != 0 && run.back() != 0) {
            offset_ = removeOffset(run, pull, offset_, out);
            zerosInARow_ = 0;
        } else {
            filterWithCare(run, out);
        }
    }
    return {out_.data(), samples.size()};
}

void DcBlocker::filterWithCare(std::span<const float> samples, std::span<float> out) {
    for (std::size_t at = 0; at < samples.size(); ++at) {
        zerosInARow_ = samples[at] == 0 ? zerosInARow_ + 1 : 0;
        if (zerosInARow_ == zerosOfSilence) {
            offset_ = 0;
        }
        const double input = std::clamp(samples[at], -largestSample, largestSample);
        out[at] = static_cast<float>(input - offset_);
        offset_ = offset_ * (1 - pull) + input * pull;
    }
}

} // namespace sonomorph::dsp
