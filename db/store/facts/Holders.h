#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sounds/Presence.h"
#include "db/store/sql/Database.h"

// Finding the files that may hold a recording.

namespace sonomorph::db {

struct Holder {
    SoundId sound{};
    std::uint64_t audioHash = unknownAudioHash;
    std::string path; ///< absolute
    Presence presence = Presence::Present;
    bool isRemoved = false; ///< by a purge, or with its folder
    bool isMerged = false;  ///< its folder came from another library
};

std::optional<Holder> holderOf(Database& database, std::optional<SoundId> sound);

std::uint64_t audioHashOf(Database& database, std::optional<SoundId> sound);

/// True even if its file is missing, as long as it has not been removed.
bool isInLibrary(Database& database, SoundId sound);

// These give only files that are not missing.

/// Those with just that audio.
std::vector<Holder> holdersOf(Database& database, std::uint64_t audioHash);
std::vector<Holder> offlineHoldersOf(Database& database, std::uint64_t audioHash);

/// Those with audio that is known to be an edit of it.
std::vector<Holder> holdersOfEdits(Database& database, std::uint64_t audioHash);

/// Those in a sound's folder whose names differ from its own only after the last dot.
std::vector<Holder> namesakesOf(Database& database, SoundId sound);

/// Up to `limit` of a sound's duplicates.
std::vector<Holder> duplicateHoldersOf(Database& database, SoundId sound, std::size_t limit);

/// Whether a sound has come, gone or changed since `notePlacing`.
bool hasSoundsChangedSincePlacing(Database& database);
void notePlacing(Database& database);

/// Finds sounds by their file's name without its extension, in any folder.
class SoundsByStem {
public:
    explicit SoundsByStem(Database& database);

    std::vector<Holder> namesakesOf(std::string_view path, std::size_t limit) const;

private:
    Database* database_;
    std::vector<std::pair<std::size_t, SoundId>> sounds_; ///< in order of the names' hashes
};

} // namespace sonomorph::db
