#pragma once

#include "db/store/sounds/Sounds.h"
#include "db/store/sounds/Subtree.h"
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
    int headersVersion = 0;
    std::uint64_t headersHash = 0; ///< as in `Analysis`

    bool hasSizeAndDateOf(const system::FileStamp& stamp) const {
        return sizeBytes == stamp.sizeBytes && modifiedNs == stamp.modifiedNs;
    }

    /// Whether the size and timestamps suggest that the file is unchanged.
    bool matches(const system::FileStamp& stamp) const {
        return hasSizeAndDateOf(stamp) && changedNs.value_or(stamp.changedNs) == stamp.changedNs;
    }

    bool hasCurrentAnalysis() const {
        return wasAnalysed && !failed && analysisVersion >= analysis::analysisVersion;
    }

    /// Whether a scan must read it again although it has not changed.
    bool outdated() const {
        return analysisVersion < analysis::analysisVersion ||
               headersVersion < metadata::headersVersion;
    }
};

// The rows of these three are read by `knownFileFrom`.

/// By path.
Rows knownFilesIn(Database& database, const Subtree& subtree);
Rows knownFilesOfSize(Database& database, std::int64_t sizeBytes);
Rows missingFilesWithAudio(Database& database, std::uint64_t audioHash);

KnownFile knownFileFrom(const Rows& row);

std::optional<KnownFile> readKnownFile(Database& database, std::optional<SoundId> sound);

} // namespace sonomorph::db
