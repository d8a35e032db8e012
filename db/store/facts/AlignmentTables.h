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

/// Drops the track of this audio, or of any, that no sound and no recording has.
void dropUnusedLevelTracks(Database& database, std::optional<std::uint64_t> audioHash);

/// None if the two have not been compared. Its `isSure` says whether it holds at any path.
std::optional<duplicates::Alignment> readAlignment(Database& database, std::uint64_t fromHash,
                                                   std::uint64_t toHash);
void writeAlignment(Database& database, std::uint64_t fromHash, std::uint64_t toHash,
                    const duplicates::Alignment& alignment);

/// Takes in what another library has on one recording's audio: its track and its alignments.
void copyAlignments(Database& from, Database& to, std::uint64_t audioHash);

} // namespace sonomorph::db
