#include "db/exchange/Merge.h"

#include "db/library/Paths.h"
#include "db/library/Subtree.h"
#include "db/scan/KnownFile.h"
#include "db/search/SavedSearches.h"
#include "db/store/GroupDuplicates.h"
#include "db/store/PartTable.h"
#include "db/store/SoundTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t soundsPerWrite = 200;

/// The mapping with the longest match applies.
fs::path mapped(const fs::path& path, const std::vector<PathMapping>& mappings) {
    fs::path result = path;
    std::size_t shortestRest = std::string::npos;
    for (const auto& [from, to] : mappings) {
        const std::optional<std::string> rest =
            pathWithin(absolutePath(from).native(), path.native());
        if (rest && rest->size() < shortestRest) {
            shortestRest = rest->size();
            result = joinPath(absolutePath(to).native(), *rest);
        }
    }
    return result;
}

std::optional<KnownFile> knownFile(Database& database, std::optional<SoundId> sound) {
    Rows row = database.query(std::string(selectKnownFiles) + "id = ?", sound);
    return row.next() ? std::optional(knownFileFrom(row)) : std::nullopt;
}

bool supersedes(const KnownFile& theirs, const KnownFile& ours) {
    if (theirs.presence == Presence::Missing) {
        return false;
    }
    const bool sameFile = theirs.fileHash && ours.fileHash ? theirs.fileHash == ours.fileHash
                                                           : theirs.modifiedNs == ours.modifiedNs;
    if (!sameFile) {
        // A failure without a date was a passing one, which says nothing of the file.
        return theirs.modifiedNs > ours.modifiedNs;
    }
    return std::pair(!theirs.failed, theirs.analysisVersion) >
           std::pair(!ours.failed, ours.analysisVersion);
}

class Merger {
public:
    Merger(Library& library, Library& other) : library_(library), other_(other) {}

    void mergeSounds(const Subtree& target, std::span<const SoundId> sounds) {
        Revision revision(library_.database());
        for (const SoundId sound : sounds) {
            const KnownFile theirs = knownFile(other_.database(), sound).value();
            const SoundId ours = takeAnalysis(revision, target, theirs);
            takeAnnotations(revision, sound, ours);
        }
        revision.commit();
        if (!applyEdit(library_, std::exchange(edit_, {}))) {
            other_.database().throwDamaged(); // it holds a name or a rating that no edit can make
        }
    }

    const MergeCounts& counts() const { return counts_; }

private:
    SoundId takeAnalysis(Revision& revision, const Subtree& target, const KnownFile& theirs) {
        Database& database = library_.database();
        const system::FileStamp stamp{system::EntryKind::Regular, theirs.sizeBytes,
                                      theirs.modifiedNs.value_or(0), theirs.inode};
        const FilePlace place{target.folder.id, joinPath(target.path, theirs.path), stamp,
                              theirs.otherDrive};
        const std::optional<KnownFile> ours =
            knownFile(database, soundAt(database, place.folder, place.path));
        if (ours && !supersedes(theirs, *ours)) {
            ++(ours->failed ? counts_.failed : counts_.unchanged);
            return ours->sound;
        }
        if (const std::optional<analysis::Analysis> analysis =
                readAnalysis(other_.database(), theirs.sound)) {
            storeAnalysis(revision, place, theirs.fileHash, *analysis);
        }
        if (theirs.failed) {
            const std::vector<std::string> reason = other_.database().column<std::string>(
                "SELECT failure FROM sound WHERE id = ?", theirs.sound);
            storeFailure(revision, place, reason.front(), theirs.modifiedNs.has_value());
            ++counts_.failed;
        } else {
            ++(ours ? counts_.updated : counts_.added);
        }
        const SoundId sound = soundAt(database, place.folder, place.path).value();
        database.run("UPDATE sound SET analysis_version = ?, presence = ? WHERE id = ?",
                     theirs.analysisVersion, nameOf(theirs.presence), sound);
        return sound;
    }

    /// A rating or a correction that is here already stands.
    void takeAnnotations(Revision& revision, SoundId theirs, SoundId ours) {
        const Annotations annotations = annotationsOf(other_, theirs);
        for (const std::string& tag : annotations.tags) {
            edit_.emplace_back(SetTag{ours, tag});
        }
        for (const std::string& tag : annotations.refusedTags) {
            edit_.emplace_back(SetRefusal{ours, tag});
        }
        for (const std::string& collection : annotations.collections) {
            edit_.emplace_back(SetMembership{ours, collection});
        }
        if (annotations.favourite) {
            edit_.emplace_back(SetFavourite{ours});
        }
        if (annotations.rating > 0 && annotationsOf(library_, ours).rating == 0) {
            edit_.emplace_back(SetRating{ours, annotations.rating});
        }
        for (const auto& [atS, profile, index] : readCorrections(other_.database(), theirs)) {
            const morphology::ProfileInfo& info = morphology::infoOf(profile);
            if (library_.database().run("INSERT OR IGNORE INTO correction VALUES (?, ?, ?, ?)",
                                        ours, atS, info.name, info.classes[index].name) > 0) {
                revision.touch(ours);
            }
        }
    }

    Library& library_;
    Library& other_;
    Edit edit_;
    MergeCounts counts_;
};

/// Collections, also empty ones, and saved searches. A search of the same name stays as it is here.
void takeNamedThings(Library& library, Library& other) {
    Edit edit;
    for (const NameCount& collection : listCollections(other)) {
        edit.emplace_back(SetCollection{collection.name});
    }
    if (!applyEdit(library, edit)) {
        other.database().throwDamaged();
    }
    const std::vector<SavedSearch> ours = listSavedSearches(library);
    for (const auto& [name, query] : listSavedSearches(other)) {
        if (std::ranges::find(ours, name, &SavedSearch::name) == ours.end()) {
            saveSearch(library, name, query);
        }
    }
}

} // namespace

MergeCounts mergeLibrary(Library& library, Library& other,
                         const std::vector<PathMapping>& mappings) {
    system::FileLock lock = library.database().makeLock(Database::scanLockSlot);
    lock.lock();
    const Transaction snapshot(other.database(), Transaction::Mode::Read);
    Merger merger(library, other);
    for (const Folder& folder : listFolders(other)) {
        const fs::path path = mapped(folder.path, mappings);
        addFolder(library, path);
        const Subtree target = locate(listFolders(library), path).value();
        const std::vector<SoundId> sounds = other.database().column<SoundId>(
            "SELECT id FROM sound WHERE folder_id = ? ORDER BY id", folder.id);
        for (std::size_t first = 0; first < sounds.size(); first += soundsPerWrite) {
            merger.mergeSounds(target, std::span(sounds).subspan(
                                           first, std::min(soundsPerWrite, sounds.size() - first)));
        }
    }
    takeNamedThings(library, other);
    groupDuplicates(library.database());
    return merger.counts();
}

} // namespace sonomorph::db
