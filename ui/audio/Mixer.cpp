#include "ui/audio/Mixer.h"

#include "core/media/decoding/DecoderProcess.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sonomorph::ui {
namespace {

constexpr std::size_t stepSamples = 2 * 128; ///< the gain moves in straight lines of this length
constexpr std::size_t releaseFrames = 192;
constexpr std::size_t aheadSamples = 2 * 48000;
constexpr float ceiling = 0.99F;

/// The highest gain that keeps the first samples under the ceiling.
float headroom(const std::deque<float>& samples, std::size_t count) {
    float peak = 1e-6F;
    for (std::size_t at = 0; at < std::min(count, samples.size()); ++at) {
        peak = std::max(peak, std::abs(samples[at]));
    }
    return ceiling / peak;
}

float releaseGain(std::size_t frame, std::size_t frames) {
    return 1 - static_cast<float>(frame + 1) / static_cast<float>(frames);
}

} // namespace

Mixer::Mixer() : decoder_([this](const std::stop_token& closing) { decode(closing); }) {}

/// The decoder's thread may be waiting for a file.
Mixer::~Mixer() {
    stop();
}

void Mixer::play(const Cue& cue) {
    const std::scoped_lock lock(mutex_);
    interrupt();
    cue_ = cue;
}

void Mixer::stop() {
    const std::scoped_lock lock(mutex_);
    interrupt();
}

void Mixer::setVolume(float gain) {
    const std::scoped_lock lock(mutex_);
    volume_ = gain;
}

Mixer::State Mixer::state() const {
    const std::scoped_lock lock(mutex_);
    if (!cue_ || (isDecoded_ && ahead_.empty())) {
        return {std::nullopt, failure_};
    }
    return {cue_->timeAfter(framesPlayed_), {}};
}

void Mixer::pull(std::span<float> stereo) {
    const std::scoped_lock lock(mutex_);
    while (!stereo.empty()) {
        if (!release_.empty()) {
            stereo.front() = release_.front();
            release_.pop_front();
            stereo = stereo.subspan(1);
        } else if (const std::size_t written = pullVoice(stereo); written > 0) {
            stereo = stereo.subspan(written);
        } else if (lastFrame_ != std::array<float, 2>{}) {
            settle();
        } else {
            std::ranges::fill(stereo, 0.0F);
            break;
        }
    }
    wake_.notify_one();
}

/// Plays one step, with a gain that looks one step further so that it is down before a peak.
std::size_t Mixer::pullVoice(std::span<float> stereo) {
    if (ahead_.empty() || (!isDecoded_ && ahead_.size() < 2 * stepSamples)) {
        isStarved_ = gain_.has_value();
        return 0;
    }
    const std::size_t count = std::min({stereo.size(), stepSamples, ahead_.size()});
    const float wanted = std::min(volume_ * cue_->gain, headroom(ahead_, count + stepSamples));
    const float before = std::min(gain_.value_or(wanted), headroom(ahead_, count));
    const float from = isStarved_ ? 0 : before;
    const float to = std::min(wanted, before * 1.01F + 0.002F);
    for (std::size_t at = 0; at < count; ++at) {
        const float share = static_cast<float>(at - at % 2 + 2) / static_cast<float>(count);
        stereo[at] = ahead_.front() * std::lerp(from, to, share);
        ahead_.pop_front();
    }
    gain_ = to;
    isStarved_ = false;
    lastFrame_ = {stereo[count - 2], stereo[count - 1]};
    framesPlayed_ += count / 2;
    return count;
}

/// Leads from the last frame to silence, when there is nothing left to fade out.
void Mixer::settle() {
    for (std::size_t frame = 0; frame < releaseFrames; ++frame) {
        for (const float side : lastFrame_) {
            release_.push_back(side * releaseGain(frame, releaseFrames));
        }
    }
    lastFrame_ = {};
}

void Mixer::interrupt() {
    if (gain_ && !isStarved_ && ahead_.size() >= 2 * releaseFrames) {
        const float gain = std::min(*gain_, headroom(ahead_, 2 * releaseFrames));
        for (std::size_t at = 0; at < 2 * releaseFrames; ++at) {
            release_.push_back(ahead_[at] * gain * releaseGain(at / 2, releaseFrames));
        }
        lastFrame_ = {};
    } else if (lastFrame_ != std::array<float, 2>{}) {
        settle();
    }
    ahead_.clear();
    cue_.reset();
    gain_.reset();
    failure_.clear();
    framesPlayed_ = 0;
    isDecoded_ = false;
    isStarved_ = false;
    std::exchange(turn_, {}).request_stop();
    wake_.notify_one();
}

void Mixer::decode(const std::stop_token& closing) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, closing, [this] { return cue_ && !isDecoded_; }) &&
           !closing.stop_requested()) {
        const Cue cue = *cue_;
        const std::stop_token interrupted = turn_.get_token();
        lock.unlock();
        std::string failure;
        try {
            stream(cue, interrupted);
        } catch (const std::exception& error) {
            failure = error.what();
        }
        lock.lock();
        if (!interrupted.stop_requested()) {
            isDecoded_ = true;
            failure_ = failure;
        }
    }
}

void Mixer::stream(const Cue& cue, const std::stop_token& interrupted) {
    const Result<std::unique_ptr<audio::AudioSource>> source =
        cue.synthesise ? cue.synthesise()
                       : decoding::openInDecoderProcess(cue.passage.files, interrupted);
    if (!source) {
        throw std::runtime_error(source.failure().reason);
    }
    CueRenderer renderer(**source, cue);
    for (std::span<const float> block = renderer.next(); !block.empty(); block = renderer.next()) {
        std::unique_lock lock(mutex_);
        wake_.wait(lock,
                   [&] { return interrupted.stop_requested() || ahead_.size() < aheadSamples; });
        if (interrupted.stop_requested()) {
            return;
        }
        ahead_.insert(ahead_.end(), block.begin(), block.end());
    }
}

} // namespace sonomorph::ui
