#include "db/scan/Worker.h"

#include "core/analysis/Analyse.h"
#include "core/base/system/Files.h"
#include "core/base/system/Process.h"
#include "core/media/decoding/HashedFile.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/models/listening/InstalledModel.h"
#include "db/scan/WorkerMessages.h"

namespace sonomorph::db {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds heartbeatInterval{100};

using LazyModel = std::unique_ptr<listening::ListeningModel>;

JobResult embed(const AnalysisJob& job, LazyModel& model, const std::function<bool()>& beat) {
    JobResult result;
    try {
        const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(job.path);
        if (!source) {
            return {source.failure()};
        }
        if (!model) {
            model = listening::openInstalledModel();
        }
        std::ranges::transform(listening::embedParts(*model, listening::currentModel(), **source,
                                                     job.parts, job.partsToEmbed, beat),
                               std::back_inserter(result.embeddings), listening::toBytes);
    } catch (const std::exception& error) {
        return {Failure{error.what()}};
    }
    return result;
}

JobResult perform(const AnalysisJob& job, LazyModel& model, system::Channel& channel) {
    Clock::time_point lastBeat = Clock::now();
    const auto beat = [&] {
        if (Clock::now() - lastBeat < heartbeatInterval) {
            return true;
        }
        lastBeat = Clock::now();
        return channel.send({});
    };

    if (!job.partsToEmbed.empty()) {
        return embed(job, model, beat);
    }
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
        // Only now, so that a huge file that is no sound is refused at once.
        const Result<std::uint64_t> hash = file.finish(beat);
        // A file that was written to meanwhile has a new date, and must not pass for the same.
        if (system::stampOf(job.path) == stamp) {
            if (!hash) {
                return {hash.failure()};
            }
            result.fileHash = *hash;
        }
    }
    return result;
}

} // namespace

bool serveAsWorker() {
    std::optional<system::Channel> channel = system::attachToParent();
    if (!channel) {
        return false;
    }
    channel->send(workerGreeting());
    LazyModel model;
    while (channel->receive()) {
        while (const std::optional<std::string> message = channel->nextMessage()) {
            const std::optional<AnalysisJob> job = decodeJob(*message);
            if (!job || !channel->send(encodeResult(perform(*job, model, *channel)))) {
                return true;
            }
        }
    }
    return true;
}

} // namespace sonomorph::db
