#pragma once

#include "db/store/file/Library.h"

#include <optional>
#include <string>
#include <vector>

namespace sonomorph::db {

/// A small library beside the real one, with its folders, its history and all that the user made,
/// but no analysis.
struct Backup {
    std::filesystem::path file;
    std::int64_t libraryId = 0;
    std::int64_t madeNs = 0; ///< since 1970
};

/// Retention: one backup for each of the latest days with changes, then one a week.
inline constexpr std::size_t keptBackupDays = 7;
inline constexpr std::size_t keptBackupWeeks = 13;

/// The backups of the library at a path, and of any earlier one there, the newest first.
std::vector<Backup> listBackups(const std::filesystem::path& libraryFile);

/// Updates today's backup, unless the data is damaged, and prunes old backups. A large backup is
/// rewritten at most every ten minutes. Call it after writing.
std::optional<Failure> backUpUserData(Library& library);

/// Writes a backup to a file of the user's choice, to keep elsewhere or to send to a colleague. It
/// replaces only another backup.
std::optional<Failure> saveBackupAs(Library& library, const std::filesystem::path& file);

} // namespace sonomorph::db
