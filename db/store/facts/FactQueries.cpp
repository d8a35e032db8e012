#include "db/store/facts/FactQueries.h"

#include "db/store/facts/EventTimes.h"
#include "db/store/sounds/TextTable.h"

namespace sonomorph::db {
namespace {

template <class... Values>
SoundParts partsFrom(Database& database, const std::string& table, const char* rest,
                     const Values&... values) {
    SoundParts parts;
    for (Rows rows = database.query(
             "SELECT sound_id, " + partNamedIn(table) + " FROM " + table + rest, values...);
         rows.next();) {
        parts.emplace_back(rows.integer<SoundId>(0), rows.integer<PartNumber>(1));
    }
    return parts;
}

} // namespace

SoundParts partsWithTag(Database& database, std::string_view tag) {
    return partsFrom(database, "sound_tag", " JOIN tag ON id = tag_id WHERE key = ?",
                     labelKeyOf(tag));
}

SoundParts partsInCollection(Database& database, std::string_view collection) {
    return partsFrom(database, "sound_collection",
                     " JOIN collection ON id = collection_id WHERE key = ?",
                     labelKeyOf(collection));
}

SoundParts partsRatedAtLeast(Database& database, int stars) {
    return partsFrom(database, "rating", " WHERE stars >= ?", stars);
}

SoundParts favouriteParts(Database& database) {
    return partsFrom(database, "favourite", "");
}

void forEachRating(Database& database,
                   const std::function<void(SoundId, std::uint8_t stars)>& take) {
    for (Rows rows = database.query("SELECT sound_id, stars FROM rating"); rows.next();) {
        take(rows.integer<SoundId>(0), rows.integer<std::uint8_t>(1));
    }
}

std::optional<std::vector<Hit>> hitsIn(Library& library, const std::string& collection) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<std::int64_t> id =
        database.integer("SELECT id FROM collection WHERE key = ?", labelKeyOf(collection));
    if (!id) {
        return std::nullopt;
    }
    std::vector<Hit> hits;
    for (const auto& [sound, part] : partsFrom(database, "sound_collection",
                                               " JOIN sound ON sound.id = sound_id WHERE "
                                               "collection_id = ? ORDER BY sort_key, sound_id, 2",
                                               *id)) {
        hits.emplace_back(sound, part, 0, true);
    }
    return hits;
}

std::vector<std::pair<std::string, std::string>> readSavedSearches(Database& database) {
    std::vector<std::pair<std::string, std::string>> searches;
    for (Rows rows =
             database.query("SELECT name, query FROM saved_search ORDER BY name COLLATE NOCASE");
         rows.next();) {
        searches.emplace_back(rows.text(0), rows.text(1));
    }
    return searches;
}

} // namespace sonomorph::db
