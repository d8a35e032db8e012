#include "db/store/facts/Holders.h"

#include "db/store/sounds/SoundTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

template <class... Values>
std::vector<Holder> readHolders(Database& database, std::string_view condition,
                                const Values&... values) {
    std::vector<Holder> holders;
    for (Rows rows = database.query(
             std::string(
                 "SELECT sound.id, audio_hash, rtrim(folder.path, '/') || '/' || sound.path,"
                 " presence, presence = 'missing' AND sound.id IN (SELECT sound_id FROM"
                 " removed_sound), merged_by NOT NULL"
                 " FROM sound CROSS JOIN folder ON folder.id = folder_id WHERE ")
                 .append(condition),
             values...);
         rows.next();) {
        holders.push_back({rows.integer<SoundId>(0), rows.integer<std::uint64_t>(1),
                           std::string(rows.text(2)), presenceNamed(rows.text(3)),
                           rows.integer<bool>(4), rows.integer<bool>(5)});
    }
    return holders;
}

std::size_t stemHashOf(std::string_view path) {
    path.remove_prefix(path.rfind('/') + 1);
    return std::hash<std::string_view>()(path.substr(0, path.rfind('.')));
}

} // namespace

SoundsByStem::SoundsByStem(Database& database) : database_(&database) {
    for (Rows rows = database.query("SELECT path, id FROM sound"); rows.next();) {
        sounds_.emplace_back(stemHashOf(rows.text(0)), rows.integer<SoundId>(1));
    }
    std::ranges::sort(sounds_);
}

std::vector<Holder> SoundsByStem::namesakesOf(std::string_view path, std::size_t limit) const {
    const std::size_t hash = stemHashOf(path);
    std::vector<Holder> holders;
    for (auto sound = std::ranges::lower_bound(sounds_, std::pair(hash, SoundId{}));
         sound != sounds_.end() && sound->first == hash && holders.size() < limit; ++sound) {
        std::ranges::move(readHolders(*database_, "sound.id = ?", sound->second),
                          std::back_inserter(holders));
    }
    return holders;
}

std::optional<Holder> holderOf(Database& database, std::optional<SoundId> sound) {
    std::vector<Holder> holders =
        sound ? readHolders(database, "sound.id = ?", *sound) : std::vector<Holder>();
    return holders.empty() ? std::nullopt : std::optional(std::move(holders.front()));
}

std::uint64_t audioHashOf(Database& database, std::optional<SoundId> sound) {
    return database.integer<std::uint64_t>("SELECT audio_hash FROM sound WHERE id = ?", sound)
        .value_or(unknownAudioHash);
}

bool isInLibrary(Database& database, SoundId sound) {
    return database
        .integer(
            "SELECT 1 FROM sound WHERE id = ? AND id NOT IN (SELECT sound_id FROM removed_sound)",
            sound)
        .has_value();
}

std::vector<Holder> holdersOf(Database& database, std::uint64_t audioHash) {
    return readHolders(database, "audio_hash = nullif(?, 0) AND presence IN ('present', 'offline')",
                       audioHash);
}

std::vector<Holder> offlineHoldersOf(Database& database, std::uint64_t audioHash) {
    return readHolders(database, "audio_hash = ? AND presence = 'offline'", audioHash);
}

std::vector<Holder> holdersOfEdits(Database& database, std::uint64_t audioHash) {
    return readHolders(database,
                       "audio_hash IN (SELECT to_hash FROM alignment WHERE from_hash = ?"
                       " AND is_trusted) AND presence IN ('present', 'offline')",
                       audioHash);
}

std::vector<Holder> namesakesOf(Database& database, SoundId sound) {
    Rows own = database.query("SELECT folder_id, path FROM sound WHERE id = ?", sound);
    if (!own.next()) {
        return {};
    }
    const std::string stem(own.text(1).substr(0, own.text(1).rfind('.')));
    return readHolders(database,
                       "folder_id = ?1 AND sound.path > ?2 || '.' AND sound.path < ?2 || '/'"
                       " AND substr(sound.path, length(?2) + 2) NOT GLOB '*[./]*'"
                       " AND sound.id <> ?3 AND +presence <> 'missing' AND +audio_hash <> 0",
                       own.integer<FolderId>(0), stem, sound);
}

std::vector<Holder> duplicateHoldersOf(Database& database, SoundId sound, std::size_t limit) {
    return readHolders(database,
                       "sound.id IN (SELECT sound_id FROM duplicate WHERE group_number ="
                       " (SELECT nullif(group_number, 0) FROM duplicate WHERE sound_id = ?1)"
                       " LIMIT ?2) AND sound.id <> ?1 AND +presence <> 'missing'",
                       sound, limit);
}

bool hasSoundsChangedSincePlacing(Database& database) {
    return database
        .integer("SELECT 1 FROM state WHERE placed_revision < (SELECT max(revision) FROM sound)")
        .has_value();
}

void notePlacing(Database& database) {
    database.run("UPDATE state SET placed_revision = revision");
}

} // namespace sonomorph::db
