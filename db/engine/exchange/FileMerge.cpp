#include "db/engine/exchange/FileMerge.h"

#include "db/engine/history/Placement.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/RemovalTables.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/VectorTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t soundsPerWrite = 200;

/// A placeholder for a step id, until the history is merged.
constexpr StepId stepToCome{};

bool describes(const KnownFile& known, const std::optional<system::FileStamp>& stamp) {
    return stamp && known.hasSizeAndDateOf(*stamp);
}

bool supersedes(const KnownFile& theirs, const KnownFile& ours, const fs::path& path) {
    if (theirs.presence == Presence::Missing) {
        return false;
    }
    const bool sameFile = theirs.fileHash && ours.fileHash ? theirs.fileHash == ours.fileHash
                                                           : theirs.modifiedNs == ours.modifiedNs;
    if (sameFile) {
        return std::pair(!theirs.failed, theirs.analysisVersion) >
               std::pair(!ours.failed, ours.analysisVersion);
    }
    // Prefer the row that matches the file on disk. A transient failure has no date, and loses.
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    return std::tuple(describes(theirs, stamp), theirs.modifiedNs) >
           std::tuple(describes(ours, stamp), ours.modifiedNs);
}

bool isOnDisk(const std::string& path) {
    return system::stampOf(system::pathOf(path)).has_value();
}

} // namespace

FileMerge::FileMerge(Database& database, Salvage& other, const History& history,
                     std::vector<PathMapping> mappings, Mode mode)
    : database_(database), other_(other), mappings_(std::move(mappings)), mode_(mode),
      lastOwnSound_(lastSoundId(database)) {
    for (const Recording& recording : history.recordings) {
        if (recording.home && recording.sound == recording.home) {
            earlierAudio_.emplace(*recording.home, recording.audioHash);
        }
    }
}

void FileMerge::run() {
    const std::vector<SoundId> sounds = other_.sounds();
    std::set<FolderId> filled;
    for (std::size_t first = 0; first < sounds.size(); first += soundsPerWrite) {
        Revision revision(database_);
        for (const SoundId sound :
             std::span(sounds).subspan(first, std::min(soundsPerWrite, sounds.size() - first))) {
            if (const std::optional<SalvagedFile> file = other_.file(sound)) {
                filled.insert(file->known.folder);
                addSound(revision, *file);
            }
        }
        Outcome outcome(revision);
        Placement placement(revision, outcome);
        for (const auto& [sound, earlierHash] : std::exchange(reanalysed_, {})) {
            placement.follow(sound, earlierHash);
        }
        outcome.apply();
        revision.commit();
    }
    Revision revision(database_);
    for (const auto& [id, folder] : other_.folders()) {
        if (!filled.contains(id)) {
            placeOf(revision, folder);
        }
    }
    revision.commit();
    candidates_.clear();
}

void FileMerge::noteSteps(const std::map<StepId, StepId>& steps, std::optional<StepId> merge) {
    const auto ours = [&](std::optional<StepId> theirs) {
        return theirs && steps.contains(*theirs) ? steps.at(*theirs) : merge.value_or(stepToCome);
    };
    for (Folder& folder : listAllFolders(database_)) {
        if (const auto theirs = broughtFolders_.find(folder.id); theirs != broughtFolders_.end()) {
            if (folder.mergedBy == stepToCome) {
                folder.mergedBy = merge ? merge : ours(theirs->second.mergedBy);
            }
            if (folder.removedBy == stepToCome) {
                folder.removedBy = ours(theirs->second.removedBy);
            }
            updateFolder(database_, folder);
        }
    }
    for (const auto& [sound, step] : hidden_) {
        rehideSound(database_, sound, ours(step));
    }
}

void FileMerge::keepAnalysesCurrent() {
    for (const auto& [sound, analysed] : splitBy_) {
        if (readSplitting(database_, sound) == analysed.first) {
            setAnalysisVersion(database_, sound, analysed.second);
        }
    }
}

std::optional<SoundId> FileMerge::soundAtPathOf(std::optional<SoundId> theirs) {
    const std::optional<SalvagedFile> file = theirs ? other_.file(*theirs) : std::nullopt;
    const std::optional<Subtree> place =
        file ? knownPlaceOf(other_.folders().at(file->known.folder)) : std::nullopt;
    return place ? soundAt(database_, place->folder.id, joinPath(place->path, file->known.path))
                 : std::nullopt;
}

Recording FileMerge::translated(Revision& revision, Recording theirs) {
    const std::optional<SalvagedFile> file = theirs.home ? other_.file(*theirs.home) : std::nullopt;
    const bool isAtHome = file && theirs.sound == theirs.home;
    theirs.path = mapped(isAtHome ? other_.pathOf(*file) : theirs.path);
    std::optional<SoundId> home = homeFor(theirs, file);
    if (!home && mode_ == Mode::Rebuild && theirs.home && theirs.sound == theirs.home) {
        home = standInFor(revision, theirs);
    }
    theirs.sound = isAtHome ? std::nullopt : soundAtPathOf(theirs.sound);
    theirs.home = home;
    return theirs;
}

/// The mapping with the longest match applies.
std::string FileMerge::mapped(const std::string& path) const {
    std::string result = path;
    std::size_t shortestRest = std::string::npos;
    for (const auto& [from, to] : mappings_) {
        std::optional<std::string> rest = pathWithin(textOf(absolutePath(from)), path);
        rest = rest ? rest : pathWithin(foreignText(from), path);
        if (rest && rest->size() < shortestRest) {
            shortestRest = rest->size();
            result = joinPath(textOf(absolutePath(to)), *rest);
        }
    }
    return result;
}

/// Finds their folder within one of ours, or else as a removed folder with exactly that path.
std::optional<Subtree> FileMerge::knownPlaceOf(const Folder& theirs) {
    const auto [place, isNew] = places_.try_emplace(theirs.id);
    if (isNew) {
        const fs::path path = system::pathOf(mapped(textOf(theirs.path)));
        std::vector<Folder> folders = listAllFolders(database_);
        std::erase_if(folders, [&](const Folder& folder) {
            return folder.removedBy && folder.path != absolutePath(path);
        });
        std::ranges::stable_partition(folders,
                                      [](const Folder& folder) { return !folder.removedBy; });
        place->second = locate(folders, path);
    }
    return place->second;
}

/// Adds the folder if need be. A removed one is restored if they added theirs after the removal.
const Subtree& FileMerge::placeOf(Revision& revision, const Folder& theirs) {
    const std::optional<Subtree> known = knownPlaceOf(theirs);
    if (!openFolders_.insert(theirs.id).second && known) {
        return *places_.at(theirs.id);
    }
    const std::optional<Step> removal = known && known->folder.removedBy
                                            ? readStep(database_, *known->folder.removedBy)
                                            : std::nullopt;
    const bool returns = removal && !theirs.removedBy &&
                         (removal->kind == StepKind::Merge || theirs.addedUs > removal->timeUs);
    if (returns) {
        unhideSounds(revision, removal->id, known->folder.id);
    }
    if (!known || returns) {
        const bool isOwn =
            mode_ == Mode::Rebuild ? !theirs.mergedBy : known && !known->folder.mergedBy;
        const Folder added = addFolder(
            revision, {.path = system::pathOf(mapped(textOf(theirs.path))),
                       .addedUs = theirs.addedUs,
                       .mergedBy = isOwn ? std::nullopt : std::optional(stepToCome),
                       .removedBy = theirs.removedBy ? std::optional(stepToCome) : std::nullopt});
        broughtFolders_.emplace(added.id, theirs);
        places_.clear(); // the new folder may have absorbed others
    } else if (Folder folder = known->folder;
               known->path.empty() && !theirs.removedBy && theirs.addedUs > folder.addedUs) {
        folder.addedUs = theirs.addedUs;
        updateFolder(database_, folder);
    }
    knownPlaceOf(theirs);
    return places_.at(theirs.id).value();
}

void FileMerge::addSound(Revision& revision, const SalvagedFile& file) {
    const KnownFile& theirs = file.known;
    const std::string path = mapped(other_.pathOf(file));
    // Skip a file that is not on disk if we have a copy: it has moved, or is on another machine.
    if (mode_ == Mode::Merge && lastOwnSound_ != SoundId{} && !soundAtPathOf(theirs.sound) &&
        !isOnDisk(path) &&
        (copyOf(theirs, path, &Candidates::own) != nullptr || alignsWithNamesake(theirs, path))) {
        ++counts_.unchanged;
        return;
    }
    const Subtree target = placeOf(revision, other_.folders().at(theirs.folder));
    const FilePlace place{
        target.folder.id,
        joinPath(target.path, theirs.path),
        {system::EntryKind::Regular, theirs.sizeBytes, theirs.modifiedNs.value_or(0), theirs.inode},
        theirs.otherDrive};
    const std::optional<KnownFile> ours =
        readKnownFile(database_, soundAt(database_, place.folder, place.path));
    const bool isWanted = !ours || (!ours->isRemoved && !file.removedBy &&
                                    supersedes(theirs, *ours, system::pathOf(path)));
    bool isWhole = true;
    const std::optional<analysis::Analysis> analysis =
        isWanted ? other_.analysisOf(theirs.sound, isWhole) : std::nullopt;
    if (ours && !(isWanted && (analysis || theirs.failed))) {
        counts_.failed += ours->failed && !ours->isRemoved ? 1U : 0U;
        counts_.unchanged += !ours->failed && !ours->isRemoved ? 1U : 0U;
        addEmbeddings(revision, *ours, theirs);
        return;
    }
    storeTheirs(revision, place, file, analysis, isWhole);
    const SoundId sound = soundAt(database_, place.folder, place.path).value();
    if (ours) {
        reanalysed_.emplace_back(sound, ours->audioHash);
    }
    if (target.folder.removedBy.value_or(stepToCome) != stepToCome) {
        hideSound(revision, sound, *target.folder.removedBy);
    } else if (file.removedBy) {
        hideSound(revision, sound, stepToCome);
        hidden_.emplace(sound, *file.removedBy);
    } else if (theirs.failed) {
        ++counts_.failed;
    } else {
        ++(ours ? counts_.updated : counts_.added);
    }
}

void FileMerge::storeTheirs(Revision& revision, const FilePlace& place, const SalvagedFile& file,
                            const std::optional<analysis::Analysis>& analysis, bool isWhole) {
    const KnownFile& theirs = file.known;
    if (analysis) {
        const SoundId sound = storeAnalysis(revision, place, theirs.fileHash, *analysis);
        if (canReadEmbeddings(other_.database(), theirs.sound)) {
            copyVectors(other_.database(), theirs.sound, database_, sound);
        }
    } else if (!soundAt(database_, place.folder, place.path) &&
               (!theirs.failed || theirs.wasAnalysed)) {
        storeUnanalysed(revision, place, theirs.fileHash, theirs.audioHash);
        isWhole = false;
    }
    if (theirs.failed) {
        storeFailure(revision, place, theirs.failure, theirs.modifiedNs.has_value());
    }
    const SoundId sound = soundAt(database_, place.folder, place.path).value();
    morphology::Splitting splitting;
    isWhole =
        succeeds([&] { splitting = readSplitting(other_.database(), theirs.sound); }) && isWhole;
    const int version = isWhole ? theirs.analysisVersion : 0;
    const bool isSplitAlike = splitting == readSplitting(database_, sound);
    if (!isSplitAlike) {
        splitBy_[sound] = {splitting, version};
    }
    setAnalysisVersion(database_, sound, isSplitAlike ? version : 0);
    setHeadersVersion(database_, sound, theirs.headersVersion);
    // A backup from another machine cannot tell which files are reachable here.
    const bool isFar = mode_ == Mode::Merge && !analysis && !theirs.failed &&
                       theirs.presence == Presence::Present &&
                       !isOnDisk(mapped(other_.pathOf(file)));
    setPresence(revision, sound, isFar ? Presence::Offline : theirs.presence);
}

/// Unreadable embeddings are not reported as lost, since a scan computes them again.
void FileMerge::addEmbeddings(Revision& revision, const KnownFile& ours, const KnownFile& theirs) {
    if (ours.fileHash && ours.fileHash == theirs.fileHash &&
        canReadEmbeddings(other_.database(), theirs.sound) &&
        adoptEmbeddings(other_.database(), theirs.sound, database_, ours.sound)) {
        revision.touch(ours.sound);
    }
}

const FileMerge::Candidates& FileMerge::candidatesFor(std::uint64_t audioHash) {
    constexpr std::size_t mostRemembered = 10'000;
    if (!candidates_.contains(audioHash)) {
        std::vector<Holder> own;
        std::vector<Holder> inReach;
        std::vector<Holder> holders = holdersOf(database_, audioHash);
        if (std::ranges::all_of(holders, &Holder::isMerged)) {
            std::ranges::move(holdersOfEdits(database_, audioHash), std::back_inserter(holders));
        }
        for (Holder& holder : holders) {
            if (!holder.isMerged) {
                own.push_back(std::move(holder));
            } else if (isOnDisk(holder.path)) {
                inReach.push_back(std::move(holder));
            }
        }
        if (candidates_.size() >= mostRemembered) {
            candidates_.clear();
        }
        candidates_[audioHash] = {Copies(std::move(own)), Copies(std::move(inReach))};
    }
    return candidates_.at(audioHash);
}

/// Our file with their file's current audio, or else with audio that it had before an edit.
const Holder* FileMerge::copyOf(const KnownFile& theirs, const std::string& path,
                                Copies Candidates::* kind) {
    const Holder* copy = (candidatesFor(theirs.audioHash).*kind).nearest(path);
    for (auto [audio, end] = earlierAudio_.equal_range(theirs.sound);
         copy == nullptr && audio != end; ++audio) {
        copy = (candidatesFor(audio->second).*kind).nearest(path);
    }
    return copy;
}

/// Either side may have edited its copy before the first merge, so that no alignment is stored. If
/// their file has annotations, tries to align it with our nearest file of the same name.
bool FileMerge::alignsWithNamesake(const KnownFile& theirs, const std::string& path) {
    constexpr std::size_t mostNamesakes = 64;
    if (!earlierAudio_.contains(theirs.sound)) {
        return false;
    }
    if (!byStem_) {
        byStem_.emplace(database_);
    }
    std::vector<Holder> namesakes = byStem_->namesakesOf(path, mostNamesakes);
    std::erase_if(namesakes, [](const Holder& holder) {
        return holder.isMerged || holder.presence == Presence::Missing;
    });
    const Copies copies(std::move(namesakes));
    const Holder* ours = copies.nearest(path);
    duplicates::LevelTrack track;
    if (ours == nullptr || readAlignment(database_, theirs.audioHash, ours->audioHash) ||
        !succeeds([&] { track = bestLevelTrack(other_.database(), theirs.audioHash); }) ||
        track.empty()) {
        return false;
    }
    const duplicates::Alignment alignment =
        duplicates::align(track, bestLevelTrack(database_, ours->audioHash));
    writeAlignment(database_, theirs.audioHash, ours->audioHash, alignment);
    candidates_.erase(theirs.audioHash);
    return alignment.isSure;
}

/// For a recording whose sound row is lost: a placeholder at its path, until a scan reads the file.
std::optional<SoundId> FileMerge::standInFor(Revision& revision, const Recording& theirs) {
    const std::optional<Subtree> place =
        locate(listAllFolders(database_), system::pathOf(theirs.path));
    if (!place || place->folder.removedBy) {
        return std::nullopt;
    }
    const std::optional<SoundId> known = soundAt(database_, place->folder.id, place->path);
    return known ? *known
                 : storeUnanalysed(revision, {place->folder.id, place->path}, std::nullopt,
                                   theirs.audioHash);
}

// Matches by audio; the path only picks among copies. Prefers files that the user added here to
// those that a merge brought, and reachable files to unreachable ones.
std::optional<SoundId> FileMerge::homeFor(const Recording& theirs,
                                          const std::optional<SalvagedFile>& file) {
    const std::optional<Holder> same = holderOf(database_, soundAtPathOf(theirs.home));
    const std::uint64_t homeHash = file ? file->known.audioHash : unknownAudioHash;
    const bool holdsIt =
        same && (mayBeSameAudio(same->audioHash, theirs.audioHash) || same->audioHash == homeHash ||
                 readAlignment(database_, theirs.audioHash, same->audioHash)
                     .value_or(duplicates::Alignment())
                     .isSure);
    if (holdsIt && (mode_ == Mode::Rebuild || !same->isMerged)) {
        return same->sound;
    }
    const bool isAtHome = file && theirs.sound == theirs.home;
    for (Copies Candidates::* const kind : {&Candidates::own, &Candidates::inReach}) {
        const Holder* copy = (candidatesFor(theirs.audioHash).*kind).nearest(theirs.path);
        copy = copy == nullptr && isAtHome ? copyOf(file->known, theirs.path, kind) : copy;
        if (copy != nullptr) {
            return copy->sound;
        }
    }
    return same ? std::optional(same->sound) : std::nullopt;
}

} // namespace sonomorph::db
