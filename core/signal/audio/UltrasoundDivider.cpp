#include "core/signal/audio/UltrasoundDivider.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::audio {
namespace {

constexpr double highestAudibleHz = dsp::analysisRateHz / 2.0;
constexpr double lowestUltrasonicRateHz = 50000;
constexpr double frequencyDivisor = 16;
constexpr double followingS = 0.0003;

/// Fainter ultrasound counts as converter noise: -60 dBFS, or 20 dB below the audible peak so far.
constexpr float faintestCallPower = 1e-6F;
constexpr float faintestShareOfAudible = 0.01F;

/// The ratio of ultrasonic to audible power that starts a call, and the lower one that sustains it
/// (hysteresis). Both are relative to the ratio of white noise.
constexpr double ratioToBegin = 10;
constexpr double ratioToGoOn = 2;

} // namespace

UltrasoundDivider::UltrasoundDivider(int sampleRateHz, std::size_t mostBlockSamples)
    : rateHz_(sampleRateHz), mostBlockSamples_(mostBlockSamples) {}

std::span<const float> UltrasoundDivider::push(std::span<const float> block) {
    if (rateHz_ < lowestUltrasonicRateHz || block.size() < 2) {
        return block;
    }
    const bool wasInCall = isInCall_;
    isInCall_ = isUltrasound(block);
    if (!isInCall_) {
        return block;
    }
    if (!wasInCall) {
        tone_ = {block.front()};
    }
    output_.assign(block.begin(), block.end());
    addTone();
    return output_;
}

bool UltrasoundDivider::isUltrasound(std::span<const float> block) {
    const auto count = static_cast<float>(block.size());
    const float mean = dsp::sum(block) / count;
    const float power = dsp::dot(block, block) / count - mean * mean;
    // First differences grow with frequency, which rules out most blocks without an FFT.
    const double stepPower = dsp::squaredDistance(block.subspan(1), block) / count;
    const double edgeStep = 2 * std::sin(std::numbers::pi * highestAudibleHz / rateHz_);
    if (stepPower <= 0.5 * edgeStep * edgeStep * power) {
        loudestAudiblePower_ = std::max(loudestAudiblePower_, power);
        return false;
    }
    if (!isInCall_ &&
        power < std::max(faintestCallPower, faintestShareOfAudible * loudestAudiblePower_)) {
        return false;
    }
    if (!fft_) {
        fft_.emplace(mostBlockSamples_);
    }
    std::ranges::fill(fft_->samples(), 0.0F);
    dsp::scaleAndFloor(block, 1, -mean, -INFINITY, fft_->samples());
    fft_->forward();
    const double edgeBin = highestAudibleHz / rateHz_ * static_cast<double>(fft_->size());
    double below = 0;
    double above = 0;
    for (std::size_t bin = 0; bin < fft_->bins().size(); ++bin) {
        (static_cast<double>(bin) < edgeBin ? below : above) += std::norm(fft_->bins()[bin]);
    }
    const double whiteRatio = std::max(rateHz_ / 2 / highestAudibleHz - 1, 1.0);
    return above > (isInCall_ ? ratioToGoOn : ratioToBegin) * whiteRatio * below;
}

/// Tracks the frequency w from x[n-1] + x[n+1] = 2 cos(w) x[n], which holds for a sinusoid. It
/// works on first differences, which suppress rumble.
void UltrasoundDivider::addTone() {
    const double following = 1 / (followingS * rateHz_);
    const double edgeCosine = std::cos(2 * std::numbers::pi * highestAudibleHz / rateHz_);
    for (float& sample : output_) {
        const double step = sample - tone_.sample;
        tone_.power += following * (tone_.step * tone_.step - tone_.power);
        tone_.withNeighbours +=
            following * (tone_.step * (step + tone_.earlierStep) - tone_.withNeighbours);
        tone_.sample = sample;
        tone_.earlierStep = tone_.step;
        tone_.step = step;
        if (tone_.power > 0) {
            const double cosine =
                std::clamp(tone_.withNeighbours / (2 * tone_.power), -1.0, edgeCosine);
            tone_.phase += std::acos(cosine) / frequencyDivisor;
            sample +=
                static_cast<float>(std::sqrt(tone_.power / (1 - cosine)) * std::sin(tone_.phase));
        }
    }
    tone_.phase = std::fmod(tone_.phase, 2 * std::numbers::pi);
}

} // namespace sonomorph::audio
