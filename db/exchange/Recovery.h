#pragma once

#include "db/exchange/Backups.h"
#include "db/exchange/Salvage.h"

namespace sonomorph::db {

struct Recovery {
    std::filesystem::path library; ///< the one that works
    std::filesystem::path damaged; ///< where the damaged file now lies; empty if there is none
    Losses unreadable;             ///< in the damaged file
    std::optional<Backup> backup;  ///< that was taken in
    bool isBackupCurrent = false;  ///< nothing was written to the library after it
    std::size_t sounds = 0;
    std::size_t outdated = 0; ///< of those, which the next scan analyses again

    bool hasLostUserData() const { return !unreadable.ofUserData.empty() && !backup; }
};

/// Builds a library from what can be read of a damaged, empty or deleted one, and from its newest
/// backup where that is not all of the user's data. It is written to `output`, which must not
/// exist; with an empty path it takes the place of the damaged file, which is kept beside it.
/// A library that is whole takes in the backup of the one that was at its path before.
Result<Recovery> recoverLibrary(const std::filesystem::path& file,
                                const std::filesystem::path& output = {});

/// What was saved and what was lost, in sentences for the user.
std::vector<std::string> reportOf(const Recovery& recovery);

/// For a merge or an export that met damage; one line.
std::string warningOf(const Losses& losses, const std::filesystem::path& library);

} // namespace sonomorph::db
