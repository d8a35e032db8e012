#pragma once

#include "db/store/sounds/Sounds.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// What the library remembers of a file.
struct KnownFile {
    SoundId sound{};
    FolderId folder{};
    std::string path;
    Presence presence = Presence::Present;
    std::int64_t sizeBytes = 0;
    std::optional<std::int64_t> modifiedNs;
    std::int64_t inode = 0;
    bool otherDrive = false;
    std::optional<std::uint64_t> fileHash; ///< only while it can be read
    bool wasAnalysed = false;
    int analysisVersion = 0;
    bool failed = false;
    std::uint64_t audioHash = unknownAudioHash;
    std::string failure;
    std::optional<std::int64_t> changedNs;
    bool isRemoved = false; ///< by a purge, or with its folder

    bool hasSizeAndDateOf(const system::FileStamp& stamp) const {
        return sizeBytes == stamp.sizeBytes && modifiedNs == stamp.modifiedNs;
    }

    /// Whether nothing says that the file has changed since.
    bool matches(const system::FileStamp& stamp) const {
        return hasSizeAndDateOf(stamp) && changedNs.value_or(stamp.changedNs) == stamp.changedNs;
    }

    bool outdated() const { return analysisVersion < analysis::analysisVersion; }
};

/// The start of a query whose rows `knownFileFrom` reads; a condition follows it.
inline constexpr std::string_view selectKnownFiles =
    "SELECT id, folder_id, path, presence, size, modified_ns, inode, other_drive, file_hash,"
    " audio_hash, analysis_version, failure, changed_ns,"
    " presence = 'missing' AND id IN (SELECT sound_id FROM removed_sound) FROM sound WHERE ";

KnownFile knownFileFrom(const Rows& row);

std::optional<KnownFile> readKnownFile(Database& database, std::optional<SoundId> sound);

} // namespace sonomorph::db
