#include "core/media/decoding/CheckedSource.h"

#include "core/media/decoding/Damage.h"
#include "core/media/decoding/Limits.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace sonomorph::decoding {
namespace {

/// Admits floats scaled like 32-bit integers. Much larger ones would overflow when squared.
constexpr float largestSample = 1e10F;

/// Zeroes the samples that are NaN or too large, and returns whether there were any.
template <class Sample>
bool silenceInvalid(std::span<Sample> samples) {
    unsigned invalid = 0;
    for (Sample& sample : samples) {
        const bool isValid = std::abs(sample) <= largestSample;
        sample = isValid ? sample : Sample{0};
        invalid |= isValid ? 0U : 1U;
    }
    return invalid != 0;
}

std::int64_t longestFrames(const audio::AudioFormat& format) {
    return 3600LL * longestHours * format.sampleRateHz;
}

std::string tooLong() {
    return "the sound is longer than the limit of " + std::to_string(longestHours) + " hours";
}

std::optional<Failure> breachOfLimits(Decoder& decoder) {
    const audio::AudioFormat& format = decoder.format();
    if (format.sampleRateHz < lowestRateHz || format.sampleRateHz > highestRateHz) {
        return Failure{"the sample rate of " + std::to_string(format.sampleRateHz) +
                       " Hz is outside the limits of " + std::to_string(lowestRateHz) + " to " +
                       std::to_string(highestRateHz) + " Hz"};
    }
    if (format.channels < 1 || format.channels > mostChannels) {
        return Failure{"the file has " + std::to_string(format.channels) +
                       " channels, and the limit is " + std::to_string(mostChannels)};
    }
    if (decoder.expectedFrames() > longestFrames(format)) {
        // The claimed length may be false, so check for audio beyond the limit.
        std::vector<float> frame(static_cast<std::size_t>(format.channels));
        decoder.seek(longestFrames(format));
        if (decoder.read(frame) > 0) {
            return Failure{tooLong()};
        }
        decoder.seek(0);
    }
    return std::nullopt;
}

class CheckedSource final : public audio::AudioSource {
public:
    CheckedSource(std::unique_ptr<Decoder> decoder, Bytes file, const Findings& findings)
        : decoder_(std::move(decoder)), file_(std::move(file)), format_(decoder_->format()),
          channels_(static_cast<std::size_t>(format_.channels)), firstFrame_(channels_),
          end_(std::min(findings.frames, longestFrames(format_) + 1)), warning_(findings.warning),
          leadFrames_(findings.leadFrames),
          layout_(findings.layout.channels.empty() ? decoder_->layout() : findings.layout) {
        if (!findings.name.empty()) {
            format_.name = findings.name;
        }
        if (leadFrames_ > 0) {
            decoder_->seek(leadFrames_);
        }
        holdsFirstFrame_ = decoder_->readExactly(firstFrame_) > 0;
    }

    bool hasAudio() const { return holdsFirstFrame_; }
    const audio::AudioFormat& format() const override { return format_; }
    audio::ChannelLayout layout() const override { return layout_; }
    std::int64_t expectedFrames() const override {
        return std::clamp<std::int64_t>(decoder_->expectedFrames(), 0, end_);
    }

    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
        const std::size_t room =
            std::min(interleaved.size() / channels_, static_cast<std::size_t>(end_ - position_));
        std::size_t frames = 0;
        if (room > 0 && holdsFirstFrame_) {
            std::ranges::transform(firstFrame_, interleaved.begin(),
                                   [](double sample) { return static_cast<Sample>(sample); });
            holdsFirstFrame_ = false;
            frames = 1;
        }
        if (room > frames) {
            frames += audio::readFrom(
                *decoder_, interleaved.first(room * channels_).subspan(frames * channels_));
        }
        const bool isInteger = format_.bitDepth > 0 && !format_.isFloat;
        if (!isInteger && silenceInvalid(interleaved.first(frames * channels_))) {
            hasInvalidSamples_ = true;
        }
        position_ += static_cast<std::int64_t>(frames);
        isTooLong_ = isTooLong_ || (frames > 0 && position_ > longestFrames(format_));
        return frames;
    }

    void seek(std::int64_t frame) override {
        frame = std::clamp<std::int64_t>(frame, 0, end_);
        if (frame != position_) {
            holdsFirstFrame_ = false;
            position_ = frame;
            decoder_->seek(leadFrames_ + frame);
        }
    }

    std::string warning() const override {
        std::string text = warning_.empty() ? decoder_->warning() : warning_;
        const auto add = [&text](bool applies, const std::string& more) {
            if (applies) {
                text.append(text.empty() ? "" : "; ").append(more);
            }
        };
        add(!file_.fault().empty(), "not all of the file could be read: " + file_.fault());
        add(hasInvalidSamples_, "some samples are not valid numbers and were read as silence");
        add(isTooLong_, tooLong() + ", and the rest was left out");
        return text;
    }

private:
    std::unique_ptr<Decoder> decoder_;
    Bytes file_;
    audio::AudioFormat format_;
    std::size_t channels_;
    std::vector<double> firstFrame_; ///< read ahead, to check that there is audio
    bool holdsFirstFrame_ = false;
    std::int64_t position_ = 0;
    std::int64_t end_;
    std::string warning_;
    std::int64_t leadFrames_;
    audio::ChannelLayout layout_;
    bool hasInvalidSamples_ = false;
    bool isTooLong_ = false;
};

} // namespace

Result<std::unique_ptr<audio::AudioSource>>
checkedSource(std::unique_ptr<Decoder> decoder, const Bytes& file, const Findings& findings) {
    if (std::optional<Failure> failure = breachOfLimits(*decoder)) {
        return std::move(*failure);
    }
    auto source = std::make_unique<CheckedSource>(std::move(decoder), file, findings);
    if (!source->hasAudio()) {
        return Failure{findings.warning == damage::cutShort
                           ? "the file is cut short before any of its audio"
                           : std::string(damage::noAudio)};
    }
    return std::unique_ptr<audio::AudioSource>(std::move(source));
}

} // namespace sonomorph::decoding
