#pragma once

#include "core/analysis/duplicates/Alignment.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

// Level tracks, and the alignments between them, by the hashes of their audio.

namespace sonomorph::db {

/// Does nothing with an empty one.
void writeLevelTrack(Database& database, std::uint64_t audioHash,
                     const duplicates::LevelTrack& track);

/// Empty if none is stored.
duplicates::LevelTrack readLevelTrack(Database& database, std::uint64_t audioHash);

/// The same, or else a coarse one from an earlier analysis of that audio.
duplicates::LevelTrack bestLevelTrack(Database& database, std::uint64_t audioHash);

/// Drops this audio's track, or with no hash every track, if no sound or recording refers to it.
void dropUnusedLevelTracks(Database& database, std::optional<std::uint64_t> audioHash);

/// None if the two have not been compared. `isSure` means that it is trusted whatever the path.
std::optional<duplicates::Alignment> readAlignment(Database& database, std::uint64_t fromHash,
                                                   std::uint64_t toHash);
void writeAlignment(Database& database, std::uint64_t fromHash, std::uint64_t toHash,
                    const duplicates::Alignment& alignment);

/// Copies the level track and the trusted alignments of one audio from another library.
void copyAlignments(Database& from, Database& to, std::uint64_t audioHash);

} // namespace sonomorph::db
