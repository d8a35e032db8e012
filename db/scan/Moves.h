#pragma once

#include "db/scan/ScanPlan.h"

namespace sonomorph::db {

/// A pending file that the library already has, byte for byte.
struct Move {
    std::size_t file = 0; ///< in `ScanPlan::pending`
    /// The matching sound. None if the file is only a link to a sound that has not moved.
    std::optional<KnownFile> origin;
};

/// Finds the pending files that were moved, renamed, swapped or merely given a new date. Only a
/// file of the same size as one that has left its place is read. `goOn` gets the number of files
/// done; false cuts the search short.
std::vector<Move> findMoves(Database& database, const ScanPlan& plan,
                            FolderPresence& folderPresence,
                            const std::function<bool(std::size_t)>& goOn);

/// Puts the sounds in their new places, and takes them out of the plan.
void applyMoves(Database& database, const std::vector<Move>& moves,
                const FolderPresence& folderPresence, ScanPlan& plan);

} // namespace sonomorph::db
