#pragma once

#include "core/analysis/Analysis.h"
#include "db/store/sounds/Subtree.h"
#include "db/store/sql/Database.h"

// The rows that the search index is built from.

namespace sonomorph::db {

/// The index has arrays indexed by id, so an implausibly large id is treated as damage.
inline constexpr std::uint64_t maxSoundId = std::uint64_t{1} << 30;

/// Its string views are valid only during the callback.
struct IndexedSound {
    SoundId sound{};
    double durationS = 0;
    std::uint32_t sampleRateHz = 0;
    std::uint16_t channels = 0;
    std::string_view sortKey;
    std::string_view path;
};

/// Visits the searchable sounds that have changed after a revision. Each is followed by its parts,
/// the whole first, with the user's corrections in place.
void forEachSoundSince(Database& database, std::int64_t revision,
                       const std::function<void(const IndexedSound&)>& takeSound,
                       const std::function<void(PartNumber, const analysis::Part&)>& takePart);

/// These count sounds in any state, searchable or not.
std::vector<SoundId> soundsChangedSince(Database& database, std::int64_t revision);
std::size_t countChangedSince(Database& database, std::int64_t revision);
std::vector<SoundId> soundsIn(Database& database, const Subtree& subtree);

/// By folder, and then by path.
void forEachSoundByPath(Database& database, const std::function<void(FolderId, SoundId)>& take);

/// Goes backwards from a path in a folder, to the first sound that `isWanted`.
std::optional<SoundId> soundBefore(Database& database, FolderId folder, std::string_view path,
                                   const std::function<bool(SoundId)>& isWanted);

/// These are tested and counted like metadata fields, but come from the format.
inline constexpr std::string_view channelsField = "channels";
inline constexpr std::string_view rateField = "rate";
/// No field has this name. Its values are a library folder's id, a slash, and a folder within it.
inline constexpr std::string_view folderField = "/";

/// Visits the value of a field in one sound, or in each that has it.
void forEachFieldValue(Database& database, std::string_view field, std::optional<SoundId> only,
                       const std::function<void(SoundId, std::string_view)>& take);

/// The field names in the first `mostRows` rows (-1 for all) of metadata and of edits. May repeat.
std::vector<std::string> fieldNames(Database& database, std::int64_t mostRows = -1);

/// Up to 20 fields that at least 10 sounds have, in a sample of up to 1,000.
std::vector<std::string> commonestFields(Database& database);

} // namespace sonomorph::db
