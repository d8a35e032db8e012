#include "core/signal/chain/Chain.h"

namespace sonomorph::chain {

Chain::Chain(audio::AudioSource& source, Routing routing, const Clip& clip, int rateHz,
             std::function<void()> onBlock)
    : source_(source), routing_(std::move(routing)), onBlock_(std::move(onBlock)),
      isReversed_(clip.reversed), clipGain_(std::pow(10.0, clip.gainDb / 20)),
      rateHz_(rateHz > 0 ? rateHz : source.format().sampleRateHz),
      stretch_(rateHz_ / (source.format().sampleRateHz * clip.speed())),
      fadeInFrames_(clip.fadeInS * rateHz_), fadeOutFrames_(clip.fadeOutS * rateHz_) {
    if (clip.span) {
        begin_ = std::llround(originOf(clip.span) * source.format().sampleRateHz);
        end_ = std::llround(clip.span->endS * source.format().sampleRateHz);
    }
    if (isReversed_ || fadeInFrames_ + fadeOutFrames_ > 0) {
        end_ = reachedEnd();
        outputFrames_ = static_cast<double>(end_ - begin_) * stretch_;
        const double excess = std::max(
            (fadeInFrames_ + fadeOutFrames_) / std::max(std::round(outputFrames_) - 1, 1.0), 1.0);
        fadeInFrames_ /= excess;
        fadeOutFrames_ /= excess;
    }
}

void Chain::start(const Pass& pass) {
    pass_ = pass;
    const std::int64_t first = isReversed_ ? end_ : begin_;
    const std::int64_t from =
        pass.fromS
            ? std::clamp<std::int64_t>(std::llround(*pass.fromS * source_.format().sampleRateHz),
                                       begin_, std::max(begin_, end_))
            : first;
    reader_.emplace(source_, isReversed_ ? begin_ : from, isReversed_ ? from : end_, isReversed_);
    resampler_.emplace(rateHz_ / stretch_, rateHz_,
                       static_cast<int>(routing_.layout().channels.size()),
                       audio::Resampler::Quality::Highest);
    frame_ = static_cast<double>(std::abs(from - first)) * stretch_;
}

std::span<const double> Chain::next() {
    std::span<double> block;
    while (block.empty() && reader_) {
        block = routing_.route(read());
        if (block.empty()) {
            end_ -= reader_->framesLeft();
            reader_.reset();
        }
        if (stretch_ != 1) {
            narrowed_.assign(block.begin(), block.end());
            const std::span<const float> ready =
                reader_ ? resampler_->push(narrowed_) : resampler_->finish();
            resampled_.assign(ready.begin(), ready.end());
            block = resampled_;
        }
    }
    shape(block);
    return block;
}

/// The frame at which the span's audio really ends. Probes its last frames first, to save decoding.
std::int64_t Chain::reachedEnd() {
    constexpr std::int64_t probedFrames = 4096;
    if (const std::int64_t probe = end_ - probedFrames; end_ < INT64_MAX && probe > begin_) {
        if (const std::int64_t found = audio::countFrames(source_, probe, end_); found > 0) {
            return probe + found;
        }
    }
    return begin_ + audio::countFrames(source_, begin_, end_, onBlock_);
}

std::span<double> Chain::read() {
    if (onBlock_) {
        onBlock_();
    }
    const std::span<double> block = reader_->next();
    return block.empty() && pass_.loops ? reader_.emplace(source_, begin_, end_, isReversed_).next()
                                        : block;
}

void Chain::shape(std::span<double> interleaved) {
    const std::size_t channels = routing_.layout().channels.size();
    const double gain = pass_.gain.value_or(clipGain_);
    const double lastFrame = std::round(outputFrames_) - 1;
    for (; !interleaved.empty(); interleaved = interleaved.subspan(channels)) {
        const double done = pass_.loops ? std::fmod(frame_++, outputFrames_) : frame_++;
        const double left = std::max(lastFrame - done, 0.0);
        const double fade = std::min(done < fadeInFrames_ ? done / fadeInFrames_ : 1,
                                     left < fadeOutFrames_ ? left / fadeOutFrames_ : 1);
        for (double& sample : interleaved.first(channels)) {
            sample *= gain * fade;
        }
    }
}

} // namespace sonomorph::chain
