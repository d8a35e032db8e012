#pragma once

#include "db/engine/Copies.h"
#include "db/engine/exchange/Merge.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/Subtree.h"

namespace sonomorph::db {

/// The half of a merge that imports folders and analyses, and maps the other library's sounds to
/// ours.
class FileMerge {
public:
    enum class Mode : std::uint8_t {
        Merge,
        Rebuild, ///< the other library is this one, and each of its files stays where it is
    };

    FileMerge(Database& database, Salvage& other, const History& history,
              std::vector<PathMapping> mappings, Mode mode);

    /// Imports the files, in short transactions.
    void run();

    /// Call these after the history is merged. The first gives what `run` hid or added its real
    /// step ids. The second marks analyses as current whose splitting is the one now in force.
    void noteSteps(const std::map<StepId, StepId>& steps, std::optional<StepId> merge);
    void keepAnalysesCurrent();

    /// Our sound at the path of theirs.
    std::optional<SoundId> soundAtPathOf(std::optional<SoundId> theirs);

    /// The recording with its sound ids and path mapped to this library.
    Recording translated(Revision& revision, Recording theirs);

    std::string mapped(const std::string& path) const;
    Salvage& other() { return other_; }
    const MergeCounts& counts() const { return counts_; }

    /// Whether it has added a folder.
    bool hasBroughtFolder() const { return !broughtFolders_.empty(); }

    /// The highest sound id before the merge.
    SoundId lastOwnSound() const { return lastOwnSound_; }

private:
    /// The files with one audio, or else with an edit of it: those in folders that the user added
    /// here, and those in merged folders that are on disk.
    struct Candidates {
        Copies own;
        Copies inReach;
    };

    std::optional<Subtree> knownPlaceOf(const Folder& theirs);
    const Subtree& placeOf(Revision& revision, const Folder& theirs);
    void addSound(Revision& revision, const SalvagedFile& file);
    void storeTheirs(Revision& revision, const FilePlace& place, const SalvagedFile& file,
                     const std::optional<analysis::Analysis>& analysis, bool isWhole);
    void addEmbeddings(Revision& revision, const KnownFile& ours, const KnownFile& theirs);
    const Candidates& candidatesFor(std::uint64_t audioHash);
    const Holder* copyOf(const KnownFile& theirs, const std::string& path,
                         Copies Candidates::* kind);
    bool alignsWithNamesake(const KnownFile& theirs, const std::string& path);
    std::optional<SoundId> standInFor(Revision& revision, const Recording& theirs);
    std::optional<SoundId> homeFor(const Recording& theirs,
                                   const std::optional<SalvagedFile>& file);

    Database& database_;
    Salvage& other_;
    std::vector<PathMapping> mappings_;
    Mode mode_;
    SoundId lastOwnSound_{};
    std::map<FolderId, std::optional<Subtree>> places_; ///< by their ids
    std::set<FolderId> openFolders_;                    ///< theirs, already handled by `placeOf`
    std::map<FolderId, Folder> broughtFolders_;         ///< theirs, by our ids
    std::map<SoundId, StepId> hidden_;                  ///< our sounds, and their steps
    std::map<SoundId, std::pair<morphology::Splitting, int>> splitBy_; ///< with the version
    std::vector<std::pair<SoundId, std::uint64_t>> reanalysed_;        ///< with the earlier audio
    std::multimap<SoundId, std::uint64_t> earlierAudio_; ///< that their files were edited from
    std::map<std::uint64_t, Candidates> candidates_;
    std::optional<SoundsByStem> byStem_;
    MergeCounts counts_;
};

} // namespace sonomorph::db
