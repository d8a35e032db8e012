#pragma once

#include "db/scan/FolderPresence.h"
#include "db/scan/FolderWalker.h"
#include "db/scan/Scan.h"
#include "db/store/sounds/SoundTable.h"

namespace sonomorph::db {

/// A file that is new, changed or due for another analysis.
struct PendingFile {
    FilePlace place;
    bool viaLink = false;
    std::optional<KnownFile> known; ///< what the library has at its path
    bool differs = true;            ///< or else it is the same file, to be analysed again
    /// The counter to raise once it has been analysed.
    std::size_t ScanCounts::* outcome = &ScanCounts::added;
};

/// Kept small, as an unplugged drive may make a million of them.
struct AbsentFile {
    Presence presence = Presence::Missing;
    Presence before = Presence::Present;
    bool wasAnalysed = false;
    bool failed = false;
    bool isRemoved = false;
};

/// How the scanned folders differ from the library.
struct ScanPlan {
    std::vector<Subtree> subtrees;
    std::vector<PendingFile> pending;
    std::map<SoundId, AbsentFile> absent;
    std::vector<std::pair<SoundId, FilePlace>> returned; ///< absent before, now back unchanged
    /// Unchanged files whose `changedNs` the library does not have yet.
    std::vector<std::pair<SoundId, std::int64_t>> restamped;
    ScanCounts counts; ///< of the files that need nothing done
};

/// Adds the differences between one subtree's listing and the library to a plan.
void compareListing(Database& database, const Subtree& subtree, const Listing& listing,
                    const ScanOptions& options, FolderPresence& folderPresence, ScanPlan& plan);

/// Writes which files and folders are absent or back, and counts the absent.
void recordPresence(Database& database, FolderPresence& folderPresence, ScanPlan& plan);

} // namespace sonomorph::db
