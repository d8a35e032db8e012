#include "db/scan/workers/RemoteFiles.h"

#include "core/base/Cancelled.h"
#include "db/scan/workers/WorkerMessages.h"
#include "db/scan/workers/WorkerProcess.h"

namespace sonomorph::db {
namespace {

/// A worker borrowed from this thread's pool, for synchronous requests.
class Conversation {
public:
    Conversation(std::stop_token stop, std::chrono::milliseconds patience)
        : stop_(std::move(stop)), patience_(patience), worker_(WorkerProcess::take()) {}
    ~Conversation() {
        if (worker_ && worker_->hasGreeted() && worker_->tell(pack(Task::Close))) {
            WorkerProcess::giveBack(std::move(worker_));
        }
    }
    Conversation(const Conversation&) = delete;
    Conversation& operator=(const Conversation&) = delete;

    /// Throws `WorkerLost` also for a failure that the worker reports.
    template <class Reply, class... Arguments>
    Reply ask(Task task, const Arguments&... arguments) {
        const std::string message = exchange(pack(task, arguments...));
        std::string_view bytes = message;
        auto reply = unpack<Result<Reply>>(bytes);
        if (!reply) {
            throw WorkerLost(reply.failure().reason);
        }
        return std::move(*reply);
    }

private:
    std::string exchange(const std::string& request) {
        using Clock = std::chrono::steady_clock;
        // After a stop, so that a render can tidy up and the worker can be kept.
        constexpr std::chrono::milliseconds grace{200};
        throwIfCancelled(stop_);
        // The worker is destroyed unless it replies.
        std::unique_ptr<WorkerProcess> worker = std::move(worker_);
        if (!worker) {
            throw WorkerLost("the decoder has gone");
        }
        worker->ask(request); // if it has died, waiting finds that out
        std::optional<Clock::time_point> deadline;
        while (!deadline || Clock::now() < *deadline) {
            WorkerProcess::awaitNews(std::array{worker.get()});
            if (std::optional<std::string> reply = worker->nextReply()) {
                worker_ = std::move(worker);
                throwIfCancelled(stop_);
                return std::move(*reply);
            }
            if (worker->hasDied() || worker->isSilentFor(patience_)) {
                throw WorkerLost(worker->end().reason);
            }
            if (stop_.stop_requested() && !deadline) {
                worker->tell(pack(Task::Close));
                deadline = Clock::now() + grace;
            }
        }
        throw Cancelled();
    }

    std::stop_token stop_;
    std::chrono::milliseconds patience_;
    std::unique_ptr<WorkerProcess> worker_;
};

class RemoteSource final : public audio::AudioSource {
public:
    RemoteSource(const audio::SoundFiles& files, const std::stop_token& stop,
                 std::chrono::milliseconds patience)
        : worker_(stop, patience), sound_(worker_.ask<OpenedSound>(Task::Open, files)) {}

    const audio::AudioFormat& format() const override { return sound_.format; }
    audio::ChannelLayout layout() const override { return sound_.layout; }
    std::int64_t expectedFrames() const override { return sound_.expectedFrames; }
    std::size_t read(std::span<float> interleaved) override {
        return readAs(Task::Read, interleaved);
    }
    std::size_t readExactly(std::span<double> interleaved) override {
        return readAs(Task::ReadExactly, interleaved);
    }
    void seek(std::int64_t frame) override { worker_.ask<bool>(Task::Seek, frame); }
    std::string warning() const override { return worker_.ask<std::string>(Task::Warn); }

private:
    template <class Sample>
    std::size_t readAs(Task task, std::span<Sample> interleaved) {
        constexpr std::size_t mostSamples = 1 << 17;
        const std::size_t channels = sound_.layout.channels.size();
        const auto samples = worker_.ask<std::vector<Sample>>(
            task, std::min(interleaved.size(), mostSamples) / channels);
        const std::size_t count = std::min(samples.size(), interleaved.size());
        std::copy_n(samples.begin(), count, interleaved.begin());
        return count / channels;
    }

    mutable Conversation worker_;
    OpenedSound sound_;
};

} // namespace

Result<std::unique_ptr<audio::AudioSource>> openInWorker(const audio::SoundFiles& files,
                                                         const std::stop_token& stop,
                                                         std::chrono::milliseconds patience) try {
    return std::unique_ptr<audio::AudioSource>(
        std::make_unique<RemoteSource>(files, stop, patience));
} catch (const std::runtime_error& error) {
    return Failure{error.what()}; // also if no process starts
}

Result<metadata::Metadata> readMetadataInWorker(const std::filesystem::path& path) try {
    return Conversation({}, workerPatience).ask<metadata::Metadata>(Task::ReadMetadata, path);
} catch (const WorkerLost& lost) {
    return Failure{lost.what()};
}

Result<rendering::Rendered> renderInWorker(const rendering::RenderTask& task,
                                           const std::stop_token& stop) try {
    // Flushing a large file to a slow drive sends no heartbeat.
    constexpr std::chrono::minutes patience{5};
    return Conversation(stop, patience).ask<rendering::Rendered>(Task::Render, task);
} catch (const std::runtime_error& error) {
    return Failure{error.what()};
}

} // namespace sonomorph::db
