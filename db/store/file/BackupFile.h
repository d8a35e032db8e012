#pragma once

#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// Identifies a library and one revision of it.
struct LibraryMark {
    std::int64_t libraryId = 0;
    std::int64_t revision = 0;
    int format = 0;

    bool operator==(const LibraryMark&) const = default;
};

LibraryMark markOf(Database& database);

/// Never lowers the revision.
void setMark(Database& database, std::int64_t libraryId, std::int64_t revision);

/// Whether `writeBackup` made it, and it has not been used as a library since.
bool isBackup(Database& database);

/// Whether a library descends from a backup, rather than being an older copy put in its place.
bool continues(Database& library, Database& backup);

/// Copies all user data into a new, empty file. Throws `DamagedLibrary` if that data is damaged. It
/// includes the level tracks that no scan could recompute or, with `withAllTracks`, those of every
/// recording, so that another library can place facts on its own versions of the files.
void writeBackup(Database& library, const std::filesystem::path& file, bool withAllTracks);

} // namespace sonomorph::db
