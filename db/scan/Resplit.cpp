#include "db/scan/Resplit.h"

#include "core/system/Paths.h"
#include "db/scan/AnalysisPool.h"
#include "db/scan/KnownFile.h"
#include "db/scan/Listening.h"
#include "db/store/SoundTable.h"

namespace sonomorph::db {

std::size_t resplit(Library& library, std::span<const SoundId> sounds,
                    const std::stop_token& stop) {
    Database& database = library.database();
    std::vector<AnalysisJob> jobs;
    std::vector<KnownFile> files;
    for (const SoundId sound : sounds) {
        const std::vector<std::string> path =
            database.column<std::string>("SELECT path FROM sound_file WHERE sound_id = ?", sound);
        if (Rows row = database.query(std::string(selectKnownFiles) + "id = ?", sound);
            row.next() && !path.empty()) {
            files.push_back(knownFileFrom(row));
            jobs.push_back({.path = system::pathOf(path.front()),
                            .hashBytes = true,
                            .splitting = readSplitting(database, sound)});
        }
    }
    std::size_t done = 0;
    const auto store = [&](std::size_t job, const JobResult& result) {
        const KnownFile& file = files[job];
        const std::optional<system::FileStamp> stamp = system::stampOf(jobs[job].path);
        Revision revision(database);
        if (result.analysis && stamp && result.fileHash == file.fileHash &&
            soundAt(database, file.folder, file.path) == file.sound) {
            // If the user has gone on meanwhile, another call follows.
            if (readSplitting(database, file.sound) == jobs[job].splitting) {
                storeAnalysis(revision, {file.folder, file.path, *stamp, file.otherDrive},
                              result.fileHash, *result.analysis);
                revision.commit();
            }
            ++done;
        }
    };
    analyseInWorkers(jobs.size(), [&](std::size_t job) { return jobs[job]; }, store,
                     {.pace = [&stop] { return stop.stop_requested() ? Pace::Stop : Pace::Run; }});
    ScanControl control;
    const std::stop_callback onStop(stop, [&control] { control.cancelled = true; });
    listenToSounds(library, sounds, {.control = &control});
    return jobs.size() - done;
}

} // namespace sonomorph::db
