#include "db/store/sounds/KnownFile.h"

#include "db/store/sounds/SoundTable.h"

namespace sonomorph::db {
namespace {

template <class... Values>
Rows knownFilesWhere(Database& database, const char* condition, const Values&... values) {
    return database.query(
        std::string("SELECT id, folder_id, path, presence, size, modified_ns, inode, other_drive,"
                    " file_hash, audio_hash, analysis_version, failure, changed_ns,"
                    " presence = 'missing' AND id IN (SELECT sound_id FROM removed_sound),"
                    " headers_version, headers_hash FROM sound WHERE ") +
            condition,
        values...);
}

} // namespace

Rows knownFilesIn(Database& database, const Subtree& subtree) {
    const auto [first, last] = subtree.pathRange();
    return knownFilesWhere(database, "folder_id = ? AND path >= ? AND path < ? ORDER BY path",
                           subtree.folder.id, first, last);
}

Rows knownFilesOfSize(Database& database, std::int64_t sizeBytes) {
    return knownFilesWhere(database, "size = ?", sizeBytes);
}

Rows missingFilesWithAudio(Database& database, std::uint64_t audioHash) {
    return knownFilesWhere(database, "audio_hash = ? AND presence = 'missing'", audioHash);
}

KnownFile knownFileFrom(const Rows& row) {
    return {row.integer<SoundId>(0),
            row.integer<FolderId>(1),
            std::string(row.text(2)),
            presenceNamed(row.text(3)),
            row.integer(4),
            row.optionalInteger(5),
            row.integer(6),
            row.integer<bool>(7),
            row.optionalInteger<std::uint64_t>(8),
            !row.isNull(9),
            row.integer<int>(10),
            !row.isNull(11),
            row.integer<std::uint64_t>(9),
            std::string(row.text(11)),
            row.optionalInteger(12),
            row.integer<bool>(13),
            row.integer<int>(14),
            row.integer<std::uint64_t>(15)};
}

std::optional<KnownFile> readKnownFile(Database& database, std::optional<SoundId> sound) {
    Rows row = knownFilesWhere(database, "id = ?", sound);
    return row.next() ? std::optional(knownFileFrom(row)) : std::nullopt;
}

} // namespace sonomorph::db
