#pragma once

#include "db/library/Sounds.h"
#include "db/sql/Database.h"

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

    bool outdated() const { return analysisVersion < analysis::analysisVersion; }
};

/// The start of a query whose rows `knownFileFrom` reads; a condition follows it.
inline constexpr std::string_view selectKnownFiles =
    "SELECT id, folder_id, path, presence, size, modified_ns, inode, other_drive, file_hash,"
    " audio_hash, analysis_version, failure FROM sound WHERE ";

KnownFile knownFileFrom(const Rows& row);

} // namespace sonomorph::db
