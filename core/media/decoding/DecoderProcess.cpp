#include "core/media/decoding/DecoderProcess.h"

#include "core/base/Cancelled.h"
#include "core/base/PerThread.h"
#include "core/base/system/Process.h"
#include "core/media/decoding/DecoderMessages.h"

#include <algorithm>
#include <array>
#include <utility>

namespace sonomorph::decoding {
namespace {

constexpr std::chrono::milliseconds decoderTick{20};
/// A reply that is nearly there is cheaper to wait for than a new process.
constexpr std::chrono::milliseconds graceAfterStop{100};
constexpr std::size_t mostSamplesInReply = 1 << 17;

/// A child dies with the thread that started it, so threads cannot share them.
std::unique_ptr<system::ChildProcess>& idleDecoder() {
    thread_local auto& decoder = newForThisThread<std::unique_ptr<system::ChildProcess>>();
    return decoder;
}

class RemoteSource final : public audio::AudioSource {
public:
    RemoteSource(std::stop_token stop, std::chrono::milliseconds patience)
        : stop_(std::move(stop)), patience_(patience), process_(std::move(idleDecoder())) {
        // An idle one has nothing to say, unless it has died.
        if (!process_ || hasNews({})) {
            process_ =
                std::make_unique<system::ChildProcess>(system::commandLineProgram(), "decoder");
        }
    }
    ~RemoteSource() override {
        if (process_ && process_->channel().send(bytesOfHead(DecoderRequest{DecoderTask::Close}))) {
            idleDecoder() = std::move(process_);
        }
    }
    RemoteSource(const RemoteSource&) = delete;
    RemoteSource& operator=(const RemoteSource&) = delete;

    void open(const SoundFiles& files) {
        std::string paths = files.path.string();
        for (const std::filesystem::path& path : files.split) {
            paths += '\0' + path.string();
        }
        const auto [head, body] = ask({DecoderTask::Open}, paths);
        const auto channels = static_cast<std::size_t>(head.channels);
        if (head.sampleRateHz <= 0 || head.channels <= 0 || channels > body.size()) {
            lose("the decoder is of another version");
        }
        format_ = {head.sampleRateHz, head.channels, head.bitDepth, head.isFloat != 0,
                   std::string(body.substr(channels))};
        layout_.ambisonics = static_cast<audio::Ambisonics>(head.ambisonics);
        for (const char channel : body.substr(0, channels)) {
            layout_.channels.push_back(static_cast<audio::Channel>(channel));
        }
    }

    const audio::AudioFormat& format() const override { return format_; }
    audio::ChannelLayout layout() const override { return layout_; }
    std::size_t read(std::span<float> interleaved) override {
        return readAs(DecoderTask::Read, interleaved);
    }
    std::size_t readExactly(std::span<double> interleaved) override {
        return readAs(DecoderTask::ReadExactly, interleaved);
    }
    void seek(std::int64_t frame) override { ask({DecoderTask::Seek, frame}); }
    std::string warning() const override { return std::string(ask({DecoderTask::Warn}).second); }

private:
    template <class Sample>
    std::size_t readAs(DecoderTask task, std::span<Sample> interleaved) {
        const std::size_t channels = layout_.channels.size();
        const std::size_t frames = std::min(interleaved.size(), mostSamplesInReply) / channels;
        const std::string_view bytes = ask({task, static_cast<std::int64_t>(frames)}).second;
        return bytes.copy(reinterpret_cast<char*>(interleaved.data()), interleaved.size_bytes()) /
               (channels * sizeof(Sample));
    }

    /// The body lasts until the next request.
    std::pair<DecoderReply, std::string_view> ask(const DecoderRequest& request,
                                                  std::string_view body = {}) const {
        if (stop_.stop_requested()) {
            throw Cancelled();
        }
        if (!process_) {
            throw DecoderLost("the decoder has gone");
        }
        // If it has died, waiting finds that out.
        process_->channel().send(std::string(bytesOfHead(request)).append(body));
        reply_ = awaitReply();
        std::string_view rest = reply_;
        const std::optional<DecoderReply> head = takeHead<DecoderReply>(rest);
        if (!head) {
            lose("the decoder is of another version");
        }
        if (head->hasFailed != 0) {
            throw DecoderLost(std::string(rest));
        }
        return {*head, rest};
    }

    /// It counts ticks rather than time, so that a suspended computer is not taken for a hang.
    std::string awaitReply() const {
        std::chrono::milliseconds silence{};
        while (true) {
            if (std::optional<std::string> reply = process_->channel().nextMessage()) {
                return std::move(*reply);
            }
            if (!hasNews(decoderTick)) {
                silence += decoderTick;
            } else if (!process_->channel().receive()) {
                lose("the decoder crashed (" + process_->end() + ')');
            }
            if (stop_.stop_requested() && silence >= graceAfterStop) {
                process_.reset();
                throw Cancelled();
            }
            if (silence >= patience_) {
                lose("the decoder stopped responding");
            }
        }
    }

    bool hasNews(std::chrono::milliseconds timeout) const {
        const std::array<const system::Channel*, 1> channels{&process_->channel()};
        return system::Channel::waitForAny(channels, timeout).front();
    }

    [[noreturn]] void lose(const std::string& reason) const {
        process_.reset();
        throw DecoderLost(reason);
    }

    std::stop_token stop_;
    std::chrono::milliseconds patience_;
    mutable std::unique_ptr<system::ChildProcess> process_; ///< null once it is lost
    mutable std::string reply_;
    audio::AudioFormat format_;
    audio::ChannelLayout layout_;
};

} // namespace

Result<std::unique_ptr<audio::AudioSource>>
openInDecoderProcess(const SoundFiles& files, const std::stop_token& stop,
                     std::chrono::milliseconds patience) try {
    auto source = std::make_unique<RemoteSource>(stop, patience);
    source->open(files);
    return std::unique_ptr<audio::AudioSource>(std::move(source));
} catch (const std::runtime_error& error) {
    return Failure{error.what()}; // also if no process starts
}

} // namespace sonomorph::decoding
