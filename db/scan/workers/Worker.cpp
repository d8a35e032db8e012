#include "db/scan/workers/Worker.h"

#include "core/analysis/Analyse.h"
#include "core/base/system/Files.h"
#include "core/base/system/Process.h"
#include "core/media/decoding/HashedFile.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/media/decoding/OpenSound.h"
#include "core/media/metadata/ReadMetadata.h"
#include "core/models/listening/InstalledModel.h"
#include "db/scan/workers/WorkerMessages.h"

namespace sonomorph::db {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds heartbeatInterval{100};

using LazyModel = std::unique_ptr<listening::ListeningModel>;

JobResult embed(const AnalysisJob& job, LazyModel& model, const std::function<bool()>& beat) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(job.path);
    if (!source) {
        return {source.failure()};
    }
    if (!model) {
        model = listening::openInstalledModel();
    }
    JobResult result;
    std::ranges::transform(listening::embedParts(*model, listening::currentModel(), **source,
                                                 job.parts, job.partsToEmbed, beat),
                           std::back_inserter(result.embeddings), listening::toBytes);
    return result;
}

JobResult analyseAndHash(const AnalysisJob& job, const std::function<bool()>& beat) {
    analysis::AnalysisOptions options;
    options.region = job.region;
    options.normalise = job.normalise;
    options.temperedDivision = job.temperedDivision;
    options.splitting = job.splitting;
    options.threads = job.threads;
    options.onProgress = [&](double) { return beat(); };

    const std::optional<system::FileStamp> stamp = system::stampOf(job.path);
    JobResult result{.splitting = job.splitting};
    const Result<decoding::Bytes> content = decoding::Bytes::openWhole(job.path);
    if (!content) {
        return {.analysis = content.failure(), .lasting = system::isReadable(job.path)};
    }
    decoding::HashedFile file(*content);
    const decoding::Bytes bytes = job.hashBytes ? file.bytes() : *content;
    try {
        std::optional<metadata::Metadata> tags =
            job.stored ? analysis::metadataIfAnalysisHolds(bytes, job.path, *job.stored, beat)
                       : std::nullopt;
        result.keepsAnalysis = tags.has_value();
        result.analysis = tags ? analysis::Analysis{.metadata = std::move(*tags)}
                               : analysis::analyseFile(bytes, job.path, options);
    } catch (const std::exception& error) {
        return {Failure{std::string("the analysis broke off: ") + error.what()}};
    }
    if (!result.analysis) {
        result.lasting =
            system::isReadable(job.path) && !decoding::isForLackOfFfmpeg(result.analysis.failure());
    } else if (job.hashBytes) {
        // Hashing finishes last, so that a huge file that is not audio fails at once.
        const Result<std::uint64_t> hash = file.finish(beat);
        // Return no hash if the file changed meanwhile, or it could pass for unchanged later.
        if (system::stampOf(job.path) == stamp) {
            if (!hash) {
                return {hash.failure()};
            }
            result.fileHash = *hash;
        }
    }
    return result;
}

template <class Value>
std::string replyOf(Value value) {
    return pack(Result<Value>(std::move(value)));
}

class Service {
public:
    explicit Service(system::Channel& channel) : channel_(channel) {}

    /// Empty for no reply.
    std::string answer(std::string_view request) try {
        lastBeat_ = Clock::now();
        const auto beat = [this] { return sendHeartbeat(); };
        switch (unpack<Task>(request)) {
        case Task::Analyse: {
            const auto job = unpack<AnalysisJob>(request);
            return replyOf(job.partsToEmbed.empty() ? analyseAndHash(job, beat)
                                                    : embed(job, model_, beat));
        }
        case Task::ReadMetadata:
            return replyOf(metadata::readMetadata(unpack<std::filesystem::path>(request)));
        case Task::Render:
            return pack(rendering::render(unpack<rendering::RenderTask>(request),
                                          [this] { return sendHeartbeat() && !hasRequest(); }));
        case Task::Open:
            return open(unpack<audio::SoundFiles>(request));
        case Task::Read:
            return read<float>(unpack<std::size_t>(request));
        case Task::ReadExactly:
            return read<double>(unpack<std::size_t>(request));
        case Task::Seek:
            source_->seek(unpack<std::int64_t>(request));
            return replyOf(true);
        case Task::Warn:
            return replyOf(source_->warning());
        case Task::Close:
            source_.reset();
        }
        return {};
    } catch (const std::exception& error) {
        return pack(Result<bool>(Failure{error.what()})); // a failure packs alike for all types
    }

private:
    /// False if the parent has gone.
    bool sendHeartbeat() {
        if (Clock::now() - lastBeat_ < heartbeatInterval) {
            return true;
        }
        lastBeat_ = Clock::now();
        return channel_.send({});
    }

    bool hasRequest() const {
        return system::Channel::waitForAny(std::array{&std::as_const(channel_)}, {}).front();
    }

    std::string open(const audio::SoundFiles& files) {
        Result<std::unique_ptr<audio::AudioSource>> source = decoding::openSound(files);
        if (!source) {
            throw std::runtime_error(source.failure().reason);
        }
        source_ = std::move(*source);
        return replyOf(
            OpenedSound{source_->format(), source_->layout(), source_->expectedFrames()});
    }

    template <class Sample>
    std::string read(std::size_t frames) {
        const auto channels = static_cast<std::size_t>(source_->format().channels);
        std::vector<Sample> samples(frames * channels);
        std::size_t filled = 0;
        for (std::size_t count = 1; count > 0 && filled < samples.size(); filled += count) {
            count = channels * audio::readFrom(*source_, std::span(samples).subspan(filled));
        }
        samples.resize(filled);
        return replyOf(std::move(samples));
    }

    system::Channel& channel_;
    Clock::time_point lastBeat_;
    LazyModel model_;
    std::unique_ptr<audio::AudioSource> source_;
};

} // namespace

bool serveAsWorker() {
    std::optional<system::Channel> channel = system::attachToParent();
    if (!channel) {
        return false;
    }
    Service service(*channel);
    for (bool isConnected = channel->send(workerGreeting()); isConnected;) {
        if (const std::optional<std::string> request = channel->nextMessage()) {
            const std::string reply = service.answer(*request);
            isConnected = reply.empty() || channel->send(reply);
        } else {
            isConnected = channel->receive();
        }
    }
    return true;
}

} // namespace sonomorph::db
