#pragma once

#include "db/library/Library.h"

#include <optional>
#include <string>
#include <vector>

namespace sonomorph::db {

/// A small library beside the real one, with its folders and all that the user made, but no
/// analysis.
struct Backup {
    std::filesystem::path file;
    std::int64_t libraryId = 0;
    std::int64_t madeNs = 0; ///< since 1970
};

inline constexpr std::size_t keptBackupDays = 5;

/// The backups of the library at a path, and of any earlier one there, the newest first.
std::vector<Backup> listBackups(const std::filesystem::path& libraryFile);

/// Brings today's backup up to date, and keeps those of the last few days on which anything
/// changed. A large one is renewed only every ten minutes. Call it after writing.
std::optional<Failure> backUpUserData(Library& library);

/// When, in UTC: "2031-05-17 09:30".
std::string timeTextOf(std::int64_t sinceEpochNs);

} // namespace sonomorph::db
