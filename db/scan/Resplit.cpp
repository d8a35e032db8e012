#include "db/scan/Resplit.h"

#include "core/base/system/Paths.h"
#include "db/scan/EmbeddingPass.h"
#include "db/scan/ResultWriter.h"
#include "db/scan/Unfinished.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

struct Reanalysis {
    std::size_t stored = 0;
    std::vector<SoundId> resplit; ///< their splitting has moved with new audio
};

struct Candidate {
    PendingFile file;
    AnalysisJob job;
};

/// The sounds whose files are reachable and pass `isWanted`.
std::vector<Candidate> candidatesAmong(
    Database& database, std::span<const SoundId> sounds,
    const std::function<bool(const KnownFile&, const system::FileStamp&)>& isWanted = {}) {
    std::vector<Candidate> candidates;
    for (const SoundId sound : sounds) {
        const std::optional<Holder> holder = holderOf(database, sound);
        const std::optional<KnownFile> known = readKnownFile(database, sound);
        if (!holder || !known || holder->isRemoved) {
            continue;
        }
        const std::filesystem::path path = system::pathOf(holder->path);
        if (const std::optional<system::FileStamp> stamp = system::stampOf(path);
            stamp && (!isWanted || isWanted(*known, *stamp))) {
            candidates.push_back(
                {{.place = {known->folder, known->path, *stamp, known->otherDrive}, .known = known},
                 scanJobFor(path, *known, true, readSplitting(database, sound))});
        }
    }
    return candidates;
}

/// Runs the jobs, and stores each result that passes `isUsable` in its own transaction.
Reanalysis reanalyse(Database& database, std::span<const Candidate> candidates,
                     const std::function<bool(const Candidate&, const JobResult&)>& isUsable,
                     const std::function<bool()>& goOn = {}) {
    Reanalysis done;
    const auto store = [&](std::size_t at, const JobResult& result) {
        const auto& [file, job] = candidates[at];
        const KnownFile& known = *file.known;
        Revision revision(database);
        if (!result.analysis || soundAt(database, known.folder, known.path) != known.sound ||
            !isInLibrary(database, known.sound) || !isUsable(candidates[at], result)) {
            return;
        }
        ++done.stored;
        // If the user has changed the splitting again, drop this result: another call follows.
        if (readSplitting(database, known.sound) == job.splitting) {
            const std::uint64_t earlierHash = audioHashOf(database, known.sound);
            storeResult(revision, file.place, result);
            Outcome outcome(revision);
            Placement(revision, outcome).follow(known.sound, earlierHash);
            outcome.apply();
            revision.commit();
            std::ranges::copy(outcome.applied().resplit, std::back_inserter(done.resplit));
        }
    };
    analyseInWorkers(candidates.size(), [&](std::size_t at) { return candidates[at].job; }, store,
                     {.pace = [&goOn] { return !goOn || goOn() ? Pace::Run : Pace::Stop; }});
    return done;
}

} // namespace

std::size_t resplit(Library& library, std::span<const SoundId> sounds,
                    const std::stop_token& stop) {
    const std::size_t left =
        analyseAgain(library.database(), sounds, [&stop] { return !stop.stop_requested(); });
    ScanControl control;
    const std::stop_callback onStop(stop, [&control] { control.cancelled = true; });
    embedSounds(library, sounds, {.control = &control});
    return left;
}

std::size_t analyseAgain(Database& database, std::span<const SoundId> sounds,
                         const std::function<bool()>& goOn) {
    const auto known = std::ranges::count_if(
        sounds, [&database](SoundId sound) { return isInLibrary(database, sound); });
    const std::size_t stored = reanalyse(
                                   database, candidatesAmong(database, sounds),
                                   [](const Candidate& candidate, const JobResult& result) {
                                       return result.fileHash == candidate.file.known->fileHash;
                                   },
                                   goOn)
                                   .stored;
    return std::max(static_cast<std::size_t>(known), stored) - stored;
}

void catchUpWithFiles(Library& library, std::span<const SoundId> sounds) {
    if (library.isReadOnly()) {
        return;
    }
    Database& database = library.database();
    const std::vector<Candidate> changed = candidatesAmong(
        database, sounds, [](const KnownFile& known, const system::FileStamp& stamp) {
            return known.presence == Presence::Present && !known.hasSizeAndDateOf(stamp);
        });
    const auto isFinished = [&database](const Candidate& candidate, const JobResult& result) {
        return !isUnfinished(database, candidate.file, candidate.job.path, result);
    };
    analyseAgain(database, reanalyse(database, changed, isFinished).resplit, {});
}

} // namespace sonomorph::db
