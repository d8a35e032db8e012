#include "db/scan/ResultWriter.h"

#include "core/system/Paths.h"
#include "db/library/UserData.h"
#include "db/store/TextTable.h"

namespace sonomorph::db {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds longestWait{250};
constexpr std::size_t largestBatch = 200;

} // namespace

void ResultWriter::add(std::size_t file, JobResult result) {
    if (batch_.empty()) {
        batchStart_ = Clock::now();
    }
    batch_.emplace_back(file, std::move(result));
}

void ResultWriter::flushIfDue() {
    if (batch_.size() >= largestBatch || Clock::now() - batchStart_ >= longestWait) {
        flush();
    }
}

void ResultWriter::flush() {
    if (batch_.empty()) {
        return;
    }
    Revision revision(database_);
    for (const auto& [file, result] : std::exchange(batch_, {})) {
        // The user may have removed its folder meanwhile.
        if (folderExists(database_, plan_.pending[file].place.folder)) {
            store(revision, plan_.pending[file], result);
        }
    }
    for (const SoundId sound : std::exchange(unindexed_, {})) {
        indexSound(database_, sound);
    }
    revision.commit();
    for (const FileProblem& problem : std::exchange(problems_, {})) {
        if (options_.onProblem) {
            options_.onProblem(problem);
        }
    }
}

void ResultWriter::store(Revision& revision, const PendingFile& file, const JobResult& result) {
    const FilePlace& place = file.place;
    const std::filesystem::path path = folderPresence_.pathOf(place.folder, place.path);
    if (!result.analysis) {
        // If it or its drive has left since it was listed, that is for the next scan to find.
        if (!system::isGone(path)) {
            const std::string& reason = result.analysis.failure().reason;
            storeFailure(revision, place, reason, result.lasting);
            problems_.push_back({path, reason});
            ++plan_.counts.failed;
        }
        return;
    }
    const analysis::Analysis& analysis = *result.analysis;
    const bool isNew = !soundAt(database_, place.folder, place.path);
    const bool reclaimed = isNew && reclaimMissing(revision, place, analysis.audioHash);
    const SoundId sound = storeUnindexed(revision, place, result.fileHash, analysis);
    unindexed_.push_back(sound);
    if (isNew && !reclaimed) {
        // A copy of what is offline may be all that is left of it, so it gets the user's data too.
        for (const SoundId original : database_.column<SoundId>(
                 "SELECT id FROM sound WHERE audio_hash = ? AND presence = 'offline'",
                 analysis.audioHash)) {
            copyFacts(revision, original, sound);
        }
    }
    if (readSplitting(database_, sound) != result.splitting) {
        markOutdated(database_, sound);
    }
    ++(plan_.counts.*(reclaimed ? &ScanCounts::moved : file.outcome));
    if (!analysis.warning.empty()) {
        problems_.push_back({path, analysis.warning});
    }
}

/// A file that was moved and also retagged or repacked has other bytes, but the same audio.
bool ResultWriter::reclaimMissing(Revision& revision, const FilePlace& place,
                                  std::uint64_t audioHash) {
    std::vector<KnownFile> gone;
    for (Rows rows = database_.query(
             std::string(selectKnownFiles) + "audio_hash = ? AND presence = 'missing'", audioHash);
         rows.next();) {
        if (KnownFile known = knownFileFrom(rows);
            folderPresence_.presenceOf(known) != Presence::Present) {
            gone.push_back(std::move(known));
        }
    }
    if (gone.empty()) {
        return false;
    }
    const auto stemOf = [](const auto& file) { return system::pathOf(file.path).stem(); };
    const auto namesake = std::ranges::find(gone, stemOf(place), stemOf);
    const SoundId sound = (namesake == gone.end() ? gone.front() : *namesake).sound;
    if (namesake == gone.end()) {
        // It may be any of them, so it gets what the user said about each.
        for (const KnownFile& other : std::span(gone).subspan(1)) {
            copyFacts(revision, other.sound, sound);
        }
    }
    placeSound(revision, sound, place);
    plan_.counts.missing -= plan_.absent.erase(sound);
    return true;
}

} // namespace sonomorph::db
