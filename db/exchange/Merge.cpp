#include "db/exchange/Merge.h"

#include "db/library/Paths.h"
#include "db/library/Subtree.h"
#include "db/scan/KnownFile.h"
#include "db/store/GroupDuplicates.h"
#include "db/store/MeaningRows.h"
#include "db/store/SoundTable.h"
#include "db/store/TextTable.h"
#include "db/store/VectorTable.h"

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
        std::optional<std::string> rest = pathWithin(textOf(absolutePath(from)), textOf(path));
        rest = rest ? rest : pathWithin(foreignText(from), textOf(path));
        if (rest && rest->size() < shortestRest) {
            shortestRest = rest->size();
            result = pathBelow(absolutePath(to), *rest);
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
    Merger(Library& library, Library& other)
        : library_(library), database_(library.database()), other_(other) {}

    MergeCounts run(const std::vector<PathMapping>& mappings) {
        addNamedThings();
        addFolders(mappings);
        facts_ = other_.facts();
        const std::vector<SoundId> sounds = other_.sounds();
        for (std::size_t first = 0; first < sounds.size(); first += soundsPerWrite) {
            Revision revision(database_);
            for (const SoundId sound : std::span(sounds).subspan(
                     first, std::min(soundsPerWrite, sounds.size() - first))) {
                addSound(revision, sound);
            }
            revision.commit();
        }
        for (const auto& [sound, facts] : facts_) {
            other_.noteHomeless(facts);
        }
        counts_.losses = other_.losses();
        return counts_;
    }

private:
    /// What is here under the same name stays as it is.
    void addNamedThings() {
        for (const NamedKind& kind : namedKinds()) {
            if (kind.columns.empty()) {
                continue;
            }
            const std::string table(kind.table);
            const std::string columns(kind.columns);
            const std::string select =
                ("SELECT " + columns).append(" FROM " + table + " NOT INDEXED");
            // Counted first, so that an error in writing is not taken for their damage.
            std::size_t readable = 0;
            other_.tryUserData(kind.plural, [&] {
                for (Rows rows = other_.database().query(select); rows.next();) {
                    ++readable;
                }
            });
            if (readable == 0) {
                continue;
            }
            Rows rows = other_.database().query(select + " LIMIT ?", readable);
            const std::string insert = ("INSERT OR IGNORE INTO " + table)
                                           .append(" (" + columns + ") ")
                                           .append(valuesFor(rows));
            Revision revision(database_);
            if (insertEach(database_, insert, std::move(rows)) > 0) {
                if (table == "category") {
                    indexCategories(revision);
                }
                revision.commit();
            }
        }
    }

    void addFolders(const std::vector<PathMapping>& mappings) {
        const std::map<FolderId, fs::path> theirs = other_.folders();
        for (const auto& [id, path] : theirs) {
            addFolder(library_, mapped(path, mappings));
        }
        const std::vector<Folder> ours = listFolders(library_);
        for (const auto& [id, path] : theirs) {
            targets_.emplace(id, locate(ours, mapped(path, mappings)).value());
        }
    }

    void addSound(Revision& revision, SoundId sound) {
        const std::optional<SalvagedFile> theirs = other_.file(sound);
        if (!theirs || !targets_.contains(theirs->known.folder)) {
            return;
        }
        const SoundId ours = addAnalysis(revision, targets_.at(theirs->known.folder), *theirs);
        if (const auto facts = facts_.extract(sound)) {
            const std::optional<KnownFile> before = knownFile(database_, ours);
            if (addFacts(revision, ours, facts.mapped(), holdsSameAudio(ours, *theirs)) > 0) {
                other_.noteHomeless(facts.mapped());
            }
            // Their splitting outdates no analysis that was made by it.
            morphology::Splitting splitting;
            if (hasTheirAnalysis_ &&
                succeeds([&] { splitting = readSplitting(other_.database(), sound); }) &&
                splitting == readSplitting(database_, ours)) {
                database_.run("UPDATE sound SET analysis_version = ? WHERE id = ?",
                              before->analysisVersion, ours);
            }
        }
    }

    bool holdsSameAudio(SoundId ours, const SalvagedFile& theirs) {
        if (holdsAudio(database_, ours, theirs.audioHash) ||
            database_.integer("SELECT 1 FROM sound WHERE id = ? AND file_hash = ?", ours,
                              theirs.known.fileHash)) {
            return true;
        }
        bool isWhole = true;
        const std::optional<analysis::Analysis> analysis =
            other_.analysisOf(theirs.known.sound, isWhole);
        return analysis && holdsAudio(database_, ours, theirs.audioHash, analysis->fingerprint,
                                      analysis->durationS);
    }

    /// They are no loss if they cannot be read, since a scan hears the sound again.
    void addMeanings(Revision& revision, const KnownFile& ours, const KnownFile& theirs) {
        const auto readAll = [&] {
            readHeardParts(other_.database(), theirs.sound);
            other_.database().column<std::string>("SELECT bytes FROM vector WHERE sound_id = ?",
                                                  theirs.sound);
        };
        if (ours.fileHash && ours.fileHash == theirs.fileHash && succeeds(readAll) &&
            adoptMeanings(other_.database(), theirs.sound, database_, ours.sound)) {
            revision.touch(ours.sound);
        }
    }

    SoundId addAnalysis(Revision& revision, const Subtree& target, const SalvagedFile& file) {
        const KnownFile& theirs = file.known;
        const system::FileStamp stamp{system::EntryKind::Regular, theirs.sizeBytes,
                                      theirs.modifiedNs.value_or(0), theirs.inode};
        const FilePlace place{target.folder.id, joinPath(target.path, theirs.path), stamp,
                              theirs.otherDrive};
        const std::optional<KnownFile> ours =
            knownFile(database_, soundAt(database_, place.folder, place.path));
        const bool isWanted = !ours || supersedes(theirs, *ours);
        bool isWhole = true;
        const std::optional<analysis::Analysis> analysis =
            isWanted ? other_.analysisOf(theirs.sound, isWhole) : std::nullopt;
        hasTheirAnalysis_ = analysis.has_value();
        if (ours && !(isWanted && (analysis || theirs.failed))) {
            ++(ours->failed ? counts_.failed : counts_.unchanged);
            addMeanings(revision, *ours, theirs);
            return ours->sound;
        }

        if (analysis) {
            const SoundId sound = storeAnalysis(revision, place, theirs.fileHash, *analysis);
            copyVectors(other_.database(), theirs.sound, database_, sound);
        } else if (!ours && (!theirs.failed || theirs.wasAnalysed)) {
            storeUnanalysed(revision, place, theirs.fileHash, file.audioHash);
            isWhole = false;
        }
        if (theirs.failed) {
            storeFailure(revision, place, file.failure, theirs.modifiedNs.has_value());
            ++counts_.failed;
        } else {
            ++(ours ? counts_.updated : counts_.added);
        }
        const SoundId sound = soundAt(database_, place.folder, place.path).value();
        database_.run("UPDATE sound SET analysis_version = ?, presence = ? WHERE id = ?",
                      isWhole && readSplitting(database_, sound) == morphology::Splitting()
                          ? theirs.analysisVersion
                          : 0,
                      nameOf(theirs.presence), sound);
        return sound;
    }

    Library& library_;
    Database& database_;
    Salvage other_;
    std::map<FolderId, Subtree> targets_;
    std::map<SoundId, std::vector<Fact>> facts_; ///< that have not been added yet
    bool hasTheirAnalysis_ = false;              ///< the sound that was added last
    MergeCounts counts_;
};

} // namespace

MergeCounts mergeLibrary(Library& library, Library& other,
                         const std::vector<PathMapping>& mappings) {
    system::FileLock lock = library.database().makeLock(Database::scanLockSlot);
    lock.lock();
    const MergeCounts counts = Merger(library, other).run(mappings);
    groupDuplicates(library.database());
    return counts;
}

} // namespace sonomorph::db
