#include "db/store/sounds/IndexRows.h"

#include "db/store/sounds/PartTable.h"

#include <algorithm>

namespace sonomorph::db {

void forEachSoundSince(Database& database, std::int64_t revision,
                       const std::function<void(const IndexedSound&)>& takeSound,
                       const std::function<void(PartNumber, const analysis::Part&)>& takePart) {
    constexpr int first = partColumnCount;
    const std::vector<SoundId> corrected =
        database.column<SoundId>("SELECT DISTINCT sound_id FROM correction ORDER BY 1");
    std::vector<StoredCorrection> corrections;
    std::optional<SoundId> last;
    // CROSS JOIN keeps the sound in the outer loop, so that its parts come together and in order.
    Rows rows = database.query(
        "SELECT " + std::string(partColumns) +
            ", id, part.number, duration_s, sample_rate, channels, sort_key, path FROM sound"
            " CROSS JOIN part ON part.sound_id = id" +
            joinSignature() + " WHERE revision > ? AND failure IS NULL AND presence <> 'missing'",
        revision);
    while (rows.next()) {
        const auto sound = rows.integer<SoundId>(first);
        const auto number = rows.integer<PartNumber>(first + 1);
        if (static_cast<std::uint64_t>(sound) > maxSoundId ||
            (number != wholePart && last != sound)) {
            database.throwDamaged();
        }
        if (number == wholePart) {
            last = sound;
            takeSound({sound, rows.real(first + 2), rows.integer<std::uint32_t>(first + 3),
                       rows.integer<std::uint16_t>(first + 4), rows.text(first + 5),
                       rows.text(first + 6)});
            corrections = std::ranges::binary_search(corrected, sound)
                              ? readCorrections(database, sound)
                              : std::vector<StoredCorrection>();
        }
        analysis::Part part = partFrom(database, rows);
        if (!corrections.empty()) {
            correct(part, number, corrections);
        }
        takePart(number, part);
    }
}

std::vector<SoundId> soundsChangedSince(Database& database, std::int64_t revision) {
    return database.column<SoundId>("SELECT id FROM sound WHERE revision > ?", revision);
}

std::size_t countChangedSince(Database& database, std::int64_t revision) {
    return *database.integer<std::size_t>("SELECT count(*) FROM sound WHERE revision > ?",
                                          revision);
}

std::vector<SoundId> soundsIn(Database& database, const Subtree& subtree) {
    const auto [first, last] = subtree.pathRange();
    return database.column<SoundId>(
        "SELECT id FROM sound WHERE folder_id = ? AND path >= ? AND path < ?", subtree.folder.id,
        first, last);
}

void forEachSoundByPath(Database& database, const std::function<void(FolderId, SoundId)>& take) {
    for (Rows rows = database.query("SELECT folder_id, id FROM sound ORDER BY folder_id, path");
         rows.next();) {
        take(rows.integer<FolderId>(0), rows.integer<SoundId>(1));
    }
}

std::optional<SoundId> soundBefore(Database& database, FolderId folder, std::string_view path,
                                   const std::function<bool(SoundId)>& isWanted) {
    for (Rows rows = database.query(
             "SELECT id FROM sound WHERE folder_id = ? AND path < ? ORDER BY path DESC", folder,
             path);
         rows.next();) {
        if (isWanted(rows.integer<SoundId>(0))) {
            return rows.integer<SoundId>(0);
        }
    }
    return std::nullopt;
}

void forEachFieldValue(Database& database, std::string_view field, std::optional<SoundId> only,
                       const std::function<void(SoundId, std::string_view)>& take) {
    std::string select = "SELECT sound_id, value FROM sound_metadata WHERE name = ?1";
    if (field == channelsField || field == rateField || field == folderField) {
        const std::string value = field == rateField ? "sample_rate" : "channels";
        select = "SELECT id AS sound_id, " +
                 (field == folderField ? "folder_id || '/' || rtrim(path, replace(path, '/', ''))"
                                       : value) +
                 " FROM sound WHERE ?1 NOT NULL";
    }
    for (Rows rows = only ? database.query(select + " AND sound_id = ?2", field, only)
                          : database.query(select, field);
         rows.next();) {
        take(rows.integer<SoundId>(0), rows.text(1));
    }
}

std::vector<std::string> fieldNames(Database& database, std::int64_t mostRows) {
    return database.column<std::string>(
        "SELECT DISTINCT name FROM (SELECT name FROM metadata LIMIT ?1) UNION ALL"
        " SELECT DISTINCT name FROM (SELECT name FROM metadata_edit LIMIT ?1)",
        mostRows);
}

std::vector<std::string> commonestFields(Database& database) {
    return database.column<std::string>(
        "SELECT name FROM metadata WHERE sound_id IN"
        " (SELECT id FROM sound WHERE audio_hash NOT NULL ORDER BY audio_hash LIMIT 1000)"
        " GROUP BY name HAVING count(*) >= 10 ORDER BY count(*) DESC, name LIMIT 20");
}

} // namespace sonomorph::db
