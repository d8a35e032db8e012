#include "core/descriptors/IntegratedLoudness.h"

#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t loudnessStepMs = 100;
constexpr std::size_t stepsInBlock = 4;
/// -0.691 dB, which undoes the gain of the weighting at 1 kHz.
constexpr double loudnessOffset = 0.85290370307;
constexpr double absoluteGate = 1e-7;
constexpr double relativeGate = 0.1;

/// Not a number if none passes.
double meanAbove(std::span<const double> powers, double gate) {
    double total = 0;
    double count = 0;
    for (const double power : powers) {
        if (power >= gate) {
            total += power;
            ++count;
        }
    }
    return total / count;
}

/// The shelf and the high-pass of ITU-R BS.1770, from the analogue filters that give its
/// coefficients at 48 kHz.
std::array<dsp::SecondOrderSection, 2> kWeightingAt(double rateHz) {
    constexpr double shelfHz = 1681.974450955533;
    constexpr double shelfQ = 0.7071752369554196;
    constexpr double highPassHz = 38.13547087602444;
    constexpr double highPassQ = 0.5003270373238773;
    constexpr double highestCorner = 0.49;
    const double shelfGain = std::pow(10.0, 3.999843853973347 / 20);
    // The standard leaves the high-pass's numerator at 1, -2, 1, which is a little above unity.
    const double warped = std::tan(std::numbers::pi * highPassHz / rateHz);
    return {{{std::min(shelfHz / rateHz, highestCorner), shelfQ, shelfGain,
              std::pow(shelfGain, 0.4996667741545416), 1},
             {highPassHz / rateHz, highPassQ, 1 + warped / highPassQ + warped * warped}}};
}

} // namespace

IntegratedLoudness::IntegratedLoudness(int sampleRateHz, const audio::ChannelLayout& layout)
    : filter_(kWeightingAt(sampleRateHz)),
      stepFrames_(std::max<std::size_t>(
          static_cast<std::size_t>(sampleRateHz) * loudnessStepMs / 1000, 1)) {
    for (const audio::Channel channel : layout.channels) {
        channels_.push_back({audio::loudnessWeight(layout, channel)});
    }
}

void IntegratedLoudness::measure(std::span<const float> interleaved) {
    for (std::size_t place = 0; place < channels_.size(); ++place) {
        if (Channel& channel = channels_[place]; channel.weight > 0) {
            stepEnergy_ += channel.weight *
                           filter_.of(interleaved.subspan(place), channels_.size(), channel.state);
        }
    }
}

void IntegratedLoudness::add(std::span<const float> interleaved) {
    while (!interleaved.empty()) {
        const std::size_t frames =
            std::min(interleaved.size() / channels_.size(), stepFrames_ - framesInStep_);
        const std::span<const float> piece = interleaved.first(frames * channels_.size());
        interleaved = interleaved.subspan(piece.size());

        // The filter dies away within one step of digital silence, and forgets that in the next.
        const bool isSilent = piece[0] == 0 && dsp::peakOf(piece) == 0;
        const bool isAtRest = isSilent && silentFrames_ >= 2 * stepFrames_;
        silentFrames_ = isSilent ? silentFrames_ + frames : 0;
        if (!isAtRest) {
            measure(piece);
        }
        framesInStep_ = (framesInStep_ + frames) % stepFrames_;
        if (framesInStep_ == 0) {
            stepPowers_.push_back(loudnessOffset * std::exchange(stepEnergy_, 0) /
                                  static_cast<double>(stepFrames_));
        }
    }
}

Reading IntegratedLoudness::lufs() const {
    std::vector<double> blocks;
    for (std::size_t first = 0; first + stepsInBlock <= stepPowers_.size(); ++first) {
        const std::span<const double> steps(&stepPowers_[first], stepsInBlock);
        blocks.push_back(std::accumulate(steps.begin(), steps.end(), 0.0) / stepsInBlock);
    }
    const double gate = std::max(absoluteGate, relativeGate * meanAbove(blocks, absoluteGate));
    return 10 * std::log10(meanAbove(blocks, gate));
}

} // namespace sonomorph::descriptors
