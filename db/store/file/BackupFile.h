#pragma once

#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// What tells one library, and one moment of it, from another.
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

/// Whether a library has gone on from a backup, and is not an older copy that was put in its place.
bool continues(Database& library, Database& backup);

/// Copies all that the user has said into a new, empty file. Throws a `DamagedLibrary` unless it is
/// whole. It has the level tracks that no scan could give again, or `withAllTracks` those of every
/// recording, by which another library can place facts on its own versions of the files.
void writeBackup(Database& library, const std::filesystem::path& file, bool withAllTracks);

} // namespace sonomorph::db
