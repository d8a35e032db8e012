#include "core/media/decoding/DecoderService.h"

#include "core/base/system/Process.h"
#include "core/base/text/Ascii.h"
#include "core/media/decoding/DecoderMessages.h"
#include "core/media/decoding/SoundFiles.h"

namespace sonomorph::decoding {
namespace {

std::string replyOf(const DecoderReply& head, std::string_view body = {}) {
    return std::string(bytesOfHead(head)).append(body);
}

class DecoderService {
public:
    std::string answer(const DecoderRequest& request, std::string_view body) try {
        switch (request.task) {
        case DecoderTask::Open:
            return open(body);
        case DecoderTask::Read:
            return read<float>(request.number);
        case DecoderTask::ReadExactly:
            return read<double>(request.number);
        case DecoderTask::Seek:
            source_->seek(request.number);
            break;
        case DecoderTask::Warn:
            return replyOf({}, source_->warning());
        case DecoderTask::Close:
            source_.reset();
            break;
        }
        return replyOf({});
    } catch (const std::exception& error) {
        return replyOf({.hasFailed = 1}, error.what());
    }

private:
    std::string open(std::string_view paths) {
        const std::vector<std::string_view> names = text::split(paths, '\0');
        Result<std::unique_ptr<audio::AudioSource>> source =
            openSound({names.at(0), {names.begin() + 1, names.end()}});
        if (!source) {
            return replyOf({.hasFailed = 1}, source.failure().reason);
        }
        source_ = std::move(*source);
        const audio::AudioFormat& format = source_->format();
        const audio::ChannelLayout layout = source_->layout();
        std::string body;
        for (const audio::Channel channel : layout.channels) {
            body += static_cast<char>(channel);
        }
        return replyOf({0, format.sampleRateHz, format.channels, format.bitDepth,
                        format.isFloat ? 1 : 0, static_cast<std::int32_t>(layout.ambisonics)},
                       body + format.name);
    }

    template <class Sample>
    std::string read(std::int64_t frames) {
        const auto channels = static_cast<std::size_t>(source_->format().channels);
        std::vector<Sample> samples(static_cast<std::size_t>(frames) * channels);
        std::size_t filled = 0;
        for (std::size_t count = 1; count > 0 && filled < samples.size(); filled += count) {
            count = channels * audio::readFrom(*source_, std::span(samples).subspan(filled));
        }
        return replyOf({},
                       {reinterpret_cast<const char*>(samples.data()), filled * sizeof(Sample)});
    }

    std::unique_ptr<audio::AudioSource> source_;
};

} // namespace

bool serveAsDecoder() {
    std::optional<system::Channel> channel = system::attachToParent();
    if (!channel) {
        return false;
    }
    DecoderService service;
    while (channel->receive()) {
        while (const std::optional<std::string> message = channel->nextMessage()) {
            std::string_view body = *message;
            const std::optional<DecoderRequest> request = takeHead<DecoderRequest>(body);
            if (!request) {
                return true;
            }
            const std::string reply = service.answer(*request, body);
            if (request->task != DecoderTask::Close && !channel->send(reply)) {
                return true;
            }
        }
    }
    return true;
}

} // namespace sonomorph::decoding
