#pragma once

#include "db/engine/recovery/Backups.h"
#include "db/store/file/Salvage.h"

namespace sonomorph::db {

struct Recovery {
    std::filesystem::path library; ///< the usable library
    std::filesystem::path damaged; ///< where the damaged file now lies; empty if there is none
    Losses unreadable;             ///< in the damaged file
    std::set<std::string> lost;    ///< those of the user's data that have not come back in full
    std::optional<Backup> backup;  ///< the backup that was used
    /// Nothing could be read but the backup, so any later change is lost.
    bool isBackupAlone = false;
    std::size_t sounds = 0;
    std::size_t outdated = 0; ///< of those, which the next scan analyses again
    std::size_t setAside = 0;

    bool hasLostUserData() const { return !lost.empty(); }
};

/// Rebuilds a damaged, empty or deleted library from what is readable, and from its backups if user
/// data is missing. The result goes to `output`, which must not exist; with an empty path it
/// replaces the damaged file, which is kept beside it. An intact library instead merges in the
/// backups of earlier libraries at its path.
Result<Recovery> recoverLibrary(const std::filesystem::path& file,
                                const std::filesystem::path& output = {});

/// What was saved and what was lost, in sentences for the user.
std::vector<std::string> reportOf(const Recovery& recovery);

/// For a merge or an export that met damage; one line.
std::string warningOf(const Losses& losses, const std::filesystem::path& library);

} // namespace sonomorph::db
