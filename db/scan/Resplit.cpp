#include "db/scan/Resplit.h"

#include "core/base/system/Paths.h"
#include "db/engine/history/Placement.h"
#include "db/scan/AnalysisPool.h"
#include "db/scan/EmbeddingPass.h"
#include "db/scan/Unfinished.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

struct Reanalysis {
    std::size_t stored = 0;
    std::vector<SoundId> resplit; ///< their splitting has moved with new audio
};

/// With `isChanged`, only those that have another size or date; without, only those whose bytes are
/// the same.
Reanalysis reanalyse(Database& database, std::span<const SoundId> sounds, bool isChanged,
                     const std::function<bool()>& goOn) {
    std::vector<AnalysisJob> jobs;
    std::vector<PendingFile> files;
    for (const SoundId sound : sounds) {
        const std::optional<Holder> holder = holderOf(database, sound);
        const std::optional<KnownFile> known = readKnownFile(database, sound);
        if (!holder || !known || holder->isRemoved ||
            (isChanged && holder->presence != Presence::Present)) {
            continue;
        }
        const std::filesystem::path path = system::pathOf(holder->path);
        const std::optional<system::FileStamp> stamp = system::stampOf(path);
        if (stamp && !(isChanged && known->hasSizeAndDateOf(*stamp))) {
            files.push_back(
                {.place = {known->folder, known->path, *stamp, known->otherDrive}, .known = known});
            jobs.push_back(
                {.path = path, .hashBytes = true, .splitting = readSplitting(database, sound)});
        }
    }
    Reanalysis done;
    const auto store = [&](std::size_t job, const JobResult& result) {
        const KnownFile& known = *files[job].known;
        Revision revision(database);
        if (!result.analysis || soundAt(database, known.folder, known.path) != known.sound ||
            !isInLibrary(database, known.sound) ||
            (isChanged ? isUnfinished(database, files[job], jobs[job].path, result)
                       : result.fileHash != known.fileHash)) {
            return;
        }
        ++done.stored;
        // If the user has gone on meanwhile, another call follows.
        if (readSplitting(database, known.sound) == jobs[job].splitting) {
            const std::uint64_t earlierHash = audioHashOf(database, known.sound);
            storeAnalysis(revision, files[job].place, result.fileHash, *result.analysis);
            Outcome outcome(revision);
            Placement(revision, outcome).follow(known.sound, earlierHash);
            outcome.apply();
            revision.commit();
            std::ranges::copy(outcome.applied().resplit, std::back_inserter(done.resplit));
        }
    };
    if (!jobs.empty()) {
        analyseInWorkers(jobs.size(), [&](std::size_t job) { return jobs[job]; }, store,
                         {.pace = [&goOn] { return !goOn || goOn() ? Pace::Run : Pace::Stop; }});
    }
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
    const std::size_t stored = reanalyse(database, sounds, false, goOn).stored;
    return std::max(static_cast<std::size_t>(known), stored) - stored;
}

void catchUpWithFiles(Library& library, std::span<const SoundId> sounds) {
    if (!library.isReadOnly()) {
        Database& database = library.database();
        reanalyse(database, reanalyse(database, sounds, true, {}).resplit, false, {});
    }
}

} // namespace sonomorph::db
