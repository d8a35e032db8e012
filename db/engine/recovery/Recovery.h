#pragma once

#include "db/engine/recovery/Backups.h"
#include "db/store/file/Salvage.h"

namespace sonomorph::db {

struct Recovery {
    std::filesystem::path library; ///< the one that works
    std::filesystem::path damaged; ///< where the damaged file now lies; empty if there is none
    Losses unreadable;             ///< in the damaged file
    std::set<std::string> lost;    ///< those of the user's data that have not come back in full
    std::optional<Backup> backup;  ///< that was taken in
    /// Nothing could be read but the backup, so any later change is lost.
    bool isBackupAlone = false;
    std::size_t sounds = 0;
    std::size_t outdated = 0; ///< of those, which the next scan analyses again
    std::size_t setAside = 0;

    bool hasLostUserData() const { return !lost.empty(); }
};

/// Builds a library from what can be read of a damaged, empty or deleted one, and from its backups
/// where that is not all of the user's data. It is written to `output`, which must not exist; with
/// an empty path it takes the place of the damaged file, which is kept beside it. A library that is
/// whole merges in the backups of those that were at its path before.
Result<Recovery> recoverLibrary(const std::filesystem::path& file,
                                const std::filesystem::path& output = {});

/// What was saved and what was lost, in sentences for the user.
std::vector<std::string> reportOf(const Recovery& recovery);

/// For a merge or an export that met damage; one line.
std::string warningOf(const Losses& losses, const std::filesystem::path& library);

} // namespace sonomorph::db
