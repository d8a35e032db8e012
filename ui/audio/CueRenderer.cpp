#include "ui/audio/CueRenderer.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::ui {
namespace {

constexpr float fadeS = 0.003F;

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
      channels_(placesAmong(cue.passage.channels, source.layout().channels.size())),
      fold_(audio::chosenLayout(source.layout(), channels_)),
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
    const int rateHz = source_.format().sampleRateHz;
    reader_.emplace(source_, std::llround(span.startS * rateHz), std::llround(span.endS * rateHz),
                    cue_.passage.reversed);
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
    heard_.clear();
    for (std::size_t at = 0; at < block.size(); at += channels) {
        const float sinceStart = static_cast<float>(framesRead_++) / fadeFrames;
        const float untilEnd = static_cast<float>(--framesLeft) / fadeFrames;
        const float gain = std::min({1.0F, fadesIn_ ? sinceStart : 1, fadesOut_ ? untilEnd : 1});
        for (const std::size_t channel : channels_) {
            heard_.push_back(block[at + channel] * gain);
        }
    }
    return fold_.fold(heard_);
}

} // namespace sonomorph::ui
