#include "ui/audio/Voice.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sonomorph::ui {
namespace {

constexpr unsigned cueBits = 16;

/// The highest gain that keeps a peak within full scale.
float headroom(float peak) {
    return 1 / std::max(peak, 1e-6F);
}

} // namespace

bool Voice::hasRoom(std::size_t pushedOfCue) const {
    const std::size_t queued = pushed_ - popped_;
    return queued < ring_.size() && std::min(queued, pushedOfCue) < ring_.size() / 2;
}

std::size_t Voice::framesPlayed(CueNumber cue) const {
    const std::uint64_t progress = progress_;
    return static_cast<CueNumber>(progress) == cue ? progress >> cueBits : 0;
}

void Voice::pull(std::span<float> stereo) noexcept {
    while (!stereo.empty()) {
        unsent_ = unsent_.empty() ? nextBlock() : unsent_;
        const std::size_t count = std::min(stereo.size(), unsent_.size());
        std::copy_n(unsent_.begin(), count, stereo.begin());
        unsent_ = unsent_.subspan(count);
        stereo = stereo.subspan(count);
    }
}

std::span<const float> Voice::nextBlock() {
    for (; popped_ != published_; ++popped_) {
        const Step& step = ring_[popped_ % ring_.size()];
        const bool continues = isFlowing_ && step.cue == playing_;
        if (step.cue == wanted_) {
            if (isFlowing_ && !continues) {
                break; // the previous cue must fade out first
            }
            const std::span<const float> block = play(step);
            ++popped_;
            return block;
        }
        if (continues && step.size == step.samples.size()) {
            isFlowing_ = false;
            return ramp(step.samples, std::min(gain_, headroom(step.peak)), 0);
        }
    }
    return settle();
}

std::span<const float> Voice::play(const Step& step) {
    const bool isFirst = std::exchange(playing_, step.cue) != step.cue;
    const float wanted = std::min(volume_.load(), headroom(std::max(step.peak, step.nextPeak)));
    const float before = std::min(isFirst ? wanted : gain_, headroom(step.peak));
    // Fades in after an underrun. The limiter releases slowly.
    const bool fadesIn = step.fadesIn || (!isFirst && !isFlowing_);
    gain_ = std::min(wanted, before * 1.01F + 0.002F);
    isFlowing_ = true;
    frames_ = (isFirst ? 0 : frames_) + step.size / 2;
    progress_ = frames_ << cueBits | step.cue;
    return ramp(std::span(step.samples).first(step.size), fadesIn ? 0 : before, gain_);
}

std::span<const float> Voice::ramp(std::span<const float> samples, float fromGain, float toGain) {
    for (std::size_t at = 0; at < samples.size(); ++at) {
        const float share =
            static_cast<float>(at - at % 2 + 2) / static_cast<float>(samples.size());
        block_[at] = std::clamp(samples[at] * std::lerp(fromGain, toGain, share), -1.0F, 1.0F);
    }
    lastFrame_ = {block_[samples.size() - 2], block_[samples.size() - 1]};
    return std::span(block_).first(samples.size());
}

/// Ramps the last frame down to zero, to avoid a click. Further calls give silence.
std::span<const float> Voice::settle() {
    isFlowing_ = false;
    for (std::size_t at = 0; at < block_.size(); ++at) {
        block_[at] = lastFrame_[at % 2];
    }
    return ramp(block_, 1, 0);
}

} // namespace sonomorph::ui
