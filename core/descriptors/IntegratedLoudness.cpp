#include "core/descriptors/IntegratedLoudness.h"

#include "core/dsp/VectorMath.h"

#include <ebur128.h>

#include <numeric>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t loudnessStepMs = 100;
constexpr std::size_t stepsInBlock = 4;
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

} // namespace

/// Hears silence at a rate or with a number of channels that libebur128 does not take.
class IntegratedLoudness::Filter {
public:
    Filter(const audio::ChannelLayout& layout, unsigned rateHz)
        : state_(
              ebur128_init(static_cast<unsigned>(layout.channels.size()), rateHz, EBUR128_MODE_M),
              [](ebur128_state* state) { ebur128_destroy(&state); }) {
        // It takes a speaker for each weight.
        for (unsigned channel = 0; state_ && channel < layout.channels.size(); ++channel) {
            const float weight = audio::loudnessWeight(layout, layout.channels[channel]);
            const int speaker = weight > 1 ? EBUR128_LEFT_SURROUND : EBUR128_CENTER;
            ebur128_set_channel(state_.get(), channel, weight > 0 ? speaker : EBUR128_UNUSED);
        }
    }

    void add(std::span<const float> interleaved) {
        if (state_) {
            ebur128_add_frames_float(state_.get(), interleaved.data(),
                                     interleaved.size() / state_->channels);
        }
    }

    /// 1 at 0 LUFS.
    double powerOfLastStep() {
        double lufs = -HUGE_VAL;
        if (state_) {
            ebur128_loudness_window(state_.get(), loudnessStepMs, &lufs);
        }
        return std::pow(10.0, lufs / 10);
    }

private:
    std::unique_ptr<ebur128_state, void (*)(ebur128_state*)> state_;
};

IntegratedLoudness::IntegratedLoudness(int sampleRateHz, const audio::ChannelLayout& layout)
    : filter_(std::make_unique<Filter>(layout, sampleRateHz)), channels_(layout.channels.size()),
      stepFrames_(std::max<std::size_t>(
          static_cast<std::size_t>(sampleRateHz) * loudnessStepMs / 1000, 1)) {}

IntegratedLoudness::~IntegratedLoudness() = default;

void IntegratedLoudness::add(std::span<const float> interleaved) {
    while (!interleaved.empty()) {
        const std::size_t frames =
            std::min(interleaved.size() / channels_, stepFrames_ - framesInStep_);
        const std::span<const float> piece = interleaved.first(frames * channels_);
        interleaved = interleaved.subspan(piece.size());

        // The filter dies away within one step of digital silence, and forgets that in the next.
        const bool isSilent = piece[0] == 0 && dsp::peakOf(piece) == 0;
        const bool isAtRest = isSilent && silentFrames_ >= 2 * stepFrames_;
        silentFrames_ = isSilent ? silentFrames_ + frames : 0;
        if (!isAtRest) {
            filter_->add(piece);
        }
        framesInStep_ = (framesInStep_ + frames) % stepFrames_;
        if (framesInStep_ == 0) {
            stepPowers_.push_back(isAtRest ? 0 : filter_->powerOfLastStep());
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
