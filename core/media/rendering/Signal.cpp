#include "core/media/rendering/Signal.h"

#include "core/base/Cancelled.h"
#include "core/signal/audio/IntegratedLoudness.h"
#include "core/signal/audio/Resampler.h"
#include "core/signal/audio/SpanReader.h"

namespace sonomorph::rendering {

Signal::Signal(audio::AudioSource& source, Routing& routing, std::optional<TimeSpan> span,
               const Recipe& recipe, std::function<bool()> goOn)
    : source_(source), routing_(routing), recipe_(recipe), goOn_(std::move(goOn)),
      rateHz_(recipe.rateHz > 0 ? recipe.rateHz : source.format().sampleRateHz),
      stretch_(rateHz_ / (source.format().sampleRateHz * std::exp2(recipe.semitones / 12))),
      fadeInFrames_(recipe.fadeInS * rateHz_), fadeOutFrames_(recipe.fadeOutS * rateHz_) {
    if (span) {
        const int sourceHz = source.format().sampleRateHz;
        begin_ = std::llround(std::max(span->startS - recipe.handlesS, 0.0) * sourceHz);
        end_ = std::llround((span->endS + recipe.handlesS) * sourceHz);
    }
    if (recipe.reversed || fadeInFrames_ + fadeOutFrames_ > 0) {
        end_ = begin_ + audio::countFrames(source, begin_, end_);
        lastFrame_ = std::round(static_cast<double>(end_ - begin_) * stretch_) - 1;
        // Fades that would overlap are shortened alike.
        const double excess =
            std::max((fadeInFrames_ + fadeOutFrames_) / std::max(lastFrame_, 1.0), 1.0);
        fadeInFrames_ /= excess;
        fadeOutFrames_ /= excess;
    }
}

void Signal::run(double gain, const std::function<bool(std::span<const double>)>& take) {
    audio::SpanReader<double> reader(source_, begin_, end_, recipe_.reversed);
    audio::Resampler resampler(rateHz_ / stretch_, rateHz_,
                               static_cast<int>(routing_.layout().channels.size()),
                               audio::Resampler::Quality::Highest);
    std::vector<float> narrow;
    std::vector<double> resampled;
    std::int64_t frame = 0;
    for (bool isOver = false; !isOver;) {
        if (goOn_ && !goOn_()) {
            throw Cancelled();
        }
        std::span<double> block = routing_.route(reader.next());
        isOver = block.empty();
        if (stretch_ != 1) {
            narrow.assign(block.begin(), block.end());
            const std::span<const float> ready =
                isOver ? resampler.finish() : resampler.push(narrow);
            resampled.assign(ready.begin(), ready.end());
            block = resampled;
        }
        shape(block, gain, frame);
        if (!take(block)) {
            return;
        }
    }
    end_ -= reader.framesLeft();
}

std::optional<double> Signal::gainFor(double lufs) {
    // Nearer to the gate at -70 LUFS, a gain changes what is counted, so it is measured again.
    constexpr double clearOfGateLufs = -55;
    constexpr double shortestS = 0.4;
    const std::size_t channels = routing_.layout().channels.size();
    double gain = 1;
    for (int pass = 0; pass < 3; ++pass) {
        audio::IntegratedLoudness meter(rateHz_, routing_.layout());
        std::vector<float> narrow;
        std::size_t lacking = static_cast<std::size_t>(std::ceil(shortestS * rateHz_)) * channels;
        run(gain, [&](std::span<const double> block) {
            narrow.assign(block.begin(), block.end());
            meter.add(narrow);
            lacking -= std::min(lacking, block.size());
            return true;
        });
        meter.add(std::vector<float>(lacking));
        const std::optional<float> measured = meter.lufs();
        if (measured && *measured > clearOfGateLufs) {
            return gain * std::pow(10.0, (lufs - *measured) / 20);
        }
        gain *= 30;
    }
    return std::nullopt;
}

void Signal::shape(std::span<double> interleaved, double gain, std::int64_t& frame) const {
    const std::size_t channels = routing_.layout().channels.size();
    for (; !interleaved.empty(); interleaved = interleaved.subspan(channels)) {
        const auto done = static_cast<double>(frame++);
        const double left = std::max(lastFrame_ - done, 0.0);
        const double fade = std::min(done < fadeInFrames_ ? done / fadeInFrames_ : 1,
                                     left < fadeOutFrames_ ? left / fadeOutFrames_ : 1);
        for (double& sample : interleaved.first(channels)) {
            sample *= gain * fade;
        }
    }
}

} // namespace sonomorph::rendering
