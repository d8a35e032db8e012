#include "db/scan/ResultWriter.h"

#include "core/base/system/Paths.h"
#include "db/scan/Unfinished.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds longestWait{250};
constexpr std::size_t largestBatch = 200;

} // namespace

SoundId storeResult(Revision& revision, const FilePlace& place, const JobResult& result) {
    return result.keepsAnalysis
               ? storeHeaders(revision, place, result.fileHash, result.analysis->metadata)
               : storeAnalysis(revision, place, result.fileHash, *result.analysis);
}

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
    followAudio(revision);
    revision.commit();
    for (const FileProblem& problem : std::exchange(problems_, {})) {
        options_.onProblem(problem);
    }
}

void ResultWriter::store(Revision& revision, const PendingFile& file, const JobResult& result) {
    const FilePlace& place = file.place;
    const std::filesystem::path path = folderPresence_.pathOf(place.folder, place.path);
    if (file.differs && isUnfinished(database_, file, path, result)) {
        ++plan_.counts.waiting;
        return;
    }
    if (!result.analysis) {
        // If the file or its drive has gone since the listing, leave it to the next scan.
        if (!system::isGone(path)) {
            const std::string& reason = result.analysis.failure().reason;
            // The drive may be at fault, so only a second timeout is blamed on the file.
            const bool stallsAgain =
                result.hasStalled && file.known && file.known->failure == reason;
            storeFailure(revision, place, reason, result.lasting || stallsAgain);
            problems_.push_back({path, reason});
            ++plan_.counts.failed;
        }
        return;
    }
    const analysis::Analysis& analysis = *result.analysis;
    const std::optional<SoundId> known = soundAt(database_, place.folder, place.path);
    const std::uint64_t earlierHash = audioHashOf(database_, known);
    const bool reclaimed = !known && reclaimMissing(revision, place, analysis.audioHash);
    const SoundId sound = storeResult(revision, place, result);
    if (known || reclaimed) {
        reanalysed_.emplace_back(sound, earlierHash);
    } else {
        added_.push_back(sound);
    }
    splitBy_.emplace_back(sound, result.splitting);
    ++(plan_.counts.*(reclaimed ? &ScanCounts::moved : file.outcome));
    if (!analysis.warning.empty()) {
        problems_.push_back({path, analysis.warning});
    }
}

/// A file that was moved and also retagged or repacked has other bytes, but the same audio.
bool ResultWriter::reclaimMissing(Revision& revision, const FilePlace& place,
                                  std::uint64_t audioHash) {
    const auto stemOf = [](const auto& file) { return system::pathOf(file.path).stem(); };
    std::optional<KnownFile> gone;
    for (Rows rows = missingFilesWithAudio(database_, audioHash);
         !(gone && stemOf(*gone) == stemOf(place)) && rows.next();) {
        if (KnownFile known = knownFileFrom(rows);
            !known.isRemoved && (!gone || stemOf(known) == stemOf(place)) &&
            folderPresence_.presenceOf(known) != Presence::Present) {
            gone = std::move(known);
        }
    }
    if (gone) {
        placeSound(revision, gone->sound, place);
        plan_.counts.missing -= plan_.absent.erase(gone->sound);
    }
    return gone.has_value();
}

/// The offline sound with the same audio and name, or else the nearest one that has facts.
const Holder* ResultWriter::offlineOriginalOf(const Holder& copy) {
    if (!offline_.contains(copy.audioHash)) {
        std::vector<Holder> all = offlineHoldersOf(database_, copy.audioHash);
        if (all.empty()) {
            return nullptr;
        }
        std::vector<Holder> spokenOf;
        std::ranges::copy_if(all, std::back_inserter(spokenOf), [this](const Holder& holder) {
            return !recordingsAround(database_, holder.sound).empty();
        });
        offline_[copy.audioHash] = {Copies(std::move(all)), Copies(std::move(spokenOf))};
    }
    const auto& [all, spokenOf] = offline_.at(copy.audioHash);
    const Holder* nearest = all.nearest(copy.path);
    return nearest->path.ends_with(copy.path.substr(copy.path.rfind('/')))
               ? nearest
               : spokenOf.nearest(copy.path);
}

void ResultWriter::followAudio(Revision& revision) {
    Outcome outcome(revision);
    Placement placement(revision, outcome);
    for (const auto& [sound, earlierHash] : std::exchange(reanalysed_, {})) {
        placement.follow(sound, earlierHash);
        if (!mayBeSameAudio(earlierHash, audioHashOf(database_, sound))) {
            newcomers_.push_back(sound);
        }
    }
    // A copy of an offline sound may be all that is left of it, so it gets the user's data too.
    for (const SoundId sound : std::exchange(added_, {})) {
        if (const Holder* original = offlineOriginalOf(holderOf(database_, sound).value())) {
            placement.copyFacts(*original, sound);
        }
        newcomers_.push_back(sound);
    }
    outcome.apply();
    for (const auto& [sound, splitting] : std::exchange(splitBy_, {})) {
        if (readSplitting(database_, sound) != splitting) {
            markOutdated(database_, sound);
            resplit_.push_back(sound);
        }
    }
    std::ranges::copy(outcome.applied().resplit, std::back_inserter(resplit_));
}

} // namespace sonomorph::db
