#include "core/media/decoding/OpenSound.h"

#include "core/base/text/Encoding.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/decoding/SplitName.h"

#include <algorithm>

namespace sonomorph::decoding {
namespace {

class JoinedSource final : public audio::AudioSource {
public:
    JoinedSource(std::vector<std::unique_ptr<audio::AudioSource>> channels,
                 audio::ChannelLayout layout)
        : channels_(std::move(channels)), format_(channels_.front()->format()),
          layout_(std::move(layout)) {
        format_.channels = static_cast<int>(channels_.size());
        for (const std::unique_ptr<audio::AudioSource>& channel : channels_) {
            format_.bitDepth = std::max(format_.bitDepth, channel->format().bitDepth);
            format_.isFloat = format_.isFloat || channel->format().isFloat;
        }
    }

    const audio::AudioFormat& format() const override { return format_; }
    audio::ChannelLayout layout() const override { return layout_; }
    std::size_t read(std::span<float> interleaved) override { return readAs(interleaved); }
    std::size_t readExactly(std::span<double> interleaved) override { return readAs(interleaved); }

    std::int64_t expectedFrames() const override { return channels_.front()->expectedFrames(); }

    void seek(std::int64_t frame) override {
        for (const std::unique_ptr<audio::AudioSource>& channel : channels_) {
            channel->seek(frame);
        }
    }

    std::string warning() const override {
        const auto damaged = std::ranges::find_if(
            channels_, [](const auto& channel) { return !channel->warning().empty(); });
        return damaged == channels_.end() ? "" : (*damaged)->warning();
    }

private:
    /// A file that ends early is padded with silence.
    template <class Sample>
    std::size_t readAs(std::span<Sample> interleaved) {
        std::vector<Sample> own(interleaved.size() / channels_.size());
        std::size_t longest = 0;
        for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
            std::size_t filled = 0;
            for (std::size_t count = 1; count > 0 && filled < own.size(); filled += count) {
                count = audio::readFrom(*channels_[channel], std::span(own).subspan(filled));
            }
            for (std::size_t frame = 0; frame < own.size(); ++frame) {
                interleaved[frame * channels_.size() + channel] = frame < filled ? own[frame] : 0;
            }
            longest = std::max(longest, filled);
        }
        return longest;
    }

    std::vector<std::unique_ptr<audio::AudioSource>> channels_;
    audio::AudioFormat format_;
    audio::ChannelLayout layout_;
};

} // namespace

std::string stemOf(const audio::SoundFiles& files) {
    const std::optional<SplitName> name =
        files.split.empty() ? std::nullopt : parseSplitName(files.path);
    return name ? name->stem : files.path.stem().string();
}

Result<std::unique_ptr<audio::AudioSource>> openSound(const audio::SoundFiles& files) {
    if (files.split.empty()) {
        return openAudio(files.path);
    }
    std::vector<std::unique_ptr<audio::AudioSource>> channels;
    for (const std::filesystem::path& file : files.split) {
        Result<std::unique_ptr<audio::AudioSource>> source = openAudio(file);
        const std::string name = text::repairUtf8(file.filename().string());
        if (!source) {
            return Failure{name + ": " + source.failure().reason};
        }
        const audio::AudioFormat& format = channels.emplace_back(std::move(*source))->format();
        if (format.channels != 1 || format.sampleRateHz != channels[0]->format().sampleRateHz) {
            return Failure{name + " no longer fits the other split files; scan its folder again"};
        }
    }
    audio::ChannelLayout layout = splitLayout(files.split);
    if (channels.size() == 2 && layout.has(audio::Channel::Track)) {
        layout = audio::usualLayout(2);
    }
    return std::unique_ptr<audio::AudioSource>(
        std::make_unique<JoinedSource>(std::move(channels), std::move(layout)));
}

} // namespace sonomorph::decoding
