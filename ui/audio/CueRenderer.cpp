#include "ui/audio/CueRenderer.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr float fadeS = 0.003F;

/// Channels alternate between left and right, but for the centre and LFE of surround layouts.
std::array<float, 2> foldToStereo(std::span<const float> frame) {
    const std::size_t channels = frame.size();
    if (channels <= 2) {
        return {frame.front(), frame.back()};
    }
    std::size_t centres = channels == 3 || channels == 5 ? 1 : 0;
    if (channels == 6 || channels == 8) {
        centres = 2;
    }
    std::array<float, 2> sides{frame[0], frame[1]};
    for (std::size_t channel = 2; channel < 2 + centres; ++channel) {
        sides[0] += 0.7F * frame[channel];
        sides[1] += 0.7F * frame[channel];
    }
    for (std::size_t channel = 2 + centres; channel < channels; ++channel) {
        sides[(channel - centres) % 2] += frame[channel];
    }
    const float scale = std::sqrt(2.0F / static_cast<float>(channels));
    return {sides[0] * scale, sides[1] * scale};
}

} // namespace

double Cue::timeAfter(std::size_t frames) const {
    const TimeSpan& span = passage.span;
    double doneS = (passage.reversed ? span.endS - fromS : fromS - span.startS) +
                   static_cast<double>(frames) * passage.speed() / outputRateHz;
    doneS = loops && span.lengthS() > 0 ? std::fmod(doneS, span.lengthS())
                                        : std::min(doneS, span.lengthS());
    return passage.reversed ? span.endS - doneS : span.startS + doneS;
}

CueRenderer::CueRenderer(audio::AudioSource& source, const Cue& cue)
    : source_(source), cue_(cue),
      resampler_(source.format().sampleRateHz * cue.passage.speed(), cue.outputRateHz, 2) {
    const TimeSpan& span = cue.passage.span;
    beginPass(cue.passage.reversed ? TimeSpan{span.startS, cue.fromS}
                                   : TimeSpan{cue.fromS, span.endS});
}

std::span<const float> CueRenderer::next() {
    while (!isFinished_) {
        std::span<const float> stereo = readStereo();
        if (stereo.empty() && cue_.loops) {
            beginPass(cue_.passage.span);
            stereo = readStereo();
        }
        isFinished_ = stereo.empty();
        const std::span<const float> output =
            isFinished_ ? resampler_.finish() : resampler_.push(stereo);
        if (!output.empty()) {
            return output;
        }
    }
    return {};
}

void CueRenderer::beginPass(TimeSpan span) {
    reader_.emplace(source_, span, cue_.passage.reversed);
    framesRead_ = 0;
    fadesIn_ = span.startS > 0;
    fadesOut_ = span.endS < cue_.passage.fileDurationS;
    if (cue_.passage.reversed) {
        std::swap(fadesIn_, fadesOut_);
    }
}

std::span<const float> CueRenderer::readStereo() {
    const std::size_t channels = static_cast<std::size_t>(source_.format().channels);
    const float fadeFrames = fadeS * static_cast<float>(source_.format().sampleRateHz);
    std::int64_t framesLeft = reader_->framesLeft();
    const std::span<const float> block = reader_->next();
    stereo_.clear();
    for (std::size_t at = 0; at < block.size(); at += channels) {
        const float sinceStart = static_cast<float>(framesRead_++) / fadeFrames;
        const float untilEnd = static_cast<float>(--framesLeft) / fadeFrames;
        const float gain = std::min({1.0F, fadesIn_ ? sinceStart : 1, fadesOut_ ? untilEnd : 1});
        for (const float side : foldToStereo(block.subspan(at, channels))) {
            stereo_.push_back(side * gain);
        }
    }
    return stereo_;
}

} // namespace sonomorph::ui
