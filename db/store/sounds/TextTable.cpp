#include "db/store/sounds/TextTable.h"

#include "core/base/system/Paths.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Words.h"
#include "core/media/metadata/Signatures.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/sounds/SoundTable.h"

#include <cstdlib>
#include <utf8proc.h>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t maxSortKeyBytes = 96;

/// The columns of sound_text, from the most telling to the least.
struct SoundText {
    std::string name;
    std::string tags;
    std::string description;
    std::string folders;
    std::string other;
};

void addWords(std::string& column, std::string_view text) {
    column.append(column.empty() ? "" : " ").append(text::indexText(text));
}

void addMetadata(SoundText& text, Database& database, SoundId sound) {
    for (const auto& [name, value] : readShownFields(database, sound)) {
        if (!metadata::isSearchable(name, value)) {
            continue;
        }
        const bool describes = name == "description" || name == "title" || name == "keywords" ||
                               name.find("category") != std::string::npos;
        addWords(describes ? text.description : text.other, value);
    }
    for (const std::string& label : database.column<std::string>(
             "SELECT DISTINCT label FROM marker WHERE sound_id = ?", sound)) {
        addWords(text.other, label);
    }
}

} // namespace

void indexSound(Database& database, SoundId sound) {
    SoundText text;
    {
        Rows row = database.query("SELECT folder.path, sound.path FROM sound"
                                  " JOIN folder ON folder.id = folder_id WHERE sound.id = ?",
                                  sound);
        if (!row.next()) {
            return;
        }
        const fs::path path = system::pathOf(row.text(0)).filename() / system::pathOf(row.text(1));
        addWords(text.name, path.filename().string());
        addWords(text.folders, system::textOf(path.parent_path()));
    }
    addMetadata(text, database, sound);
    for (const std::string& tag : database.column<std::string>(
             "SELECT DISTINCT name FROM sound_tag JOIN tag ON id = tag_id WHERE sound_id = ?",
             sound)) {
        addWords(text.tags, tag);
    }
    database.run("INSERT OR REPLACE INTO sound_text SELECT ?, ?, ?, ?, ?, ?, revision FROM state",
                 sound, text.name, text.tags, text.description, text.folders, text.other);
}

void forEachTextSince(Database& database, std::int64_t revision,
                      const std::function<void(SoundId, const TextColumns&)>& take) {
    for (Rows rows = database.query("SELECT sound_id, name, tags, description, folders, other"
                                    " FROM sound_text WHERE revision > ?",
                                    revision);
         rows.next();) {
        take(rows.integer<SoundId>(0),
             {rows.text(1), rows.text(2), rows.text(3), rows.text(4), rows.text(5)});
    }
}

std::size_t countTextsSince(Database& database, std::int64_t revision) {
    return *database.integer<std::size_t>("SELECT count(*) FROM sound_text WHERE revision > ?",
                                          revision);
}

void indexSharps(Database& database) {
    for (const SoundId sound : database.column<SoundId>(
             "SELECT id FROM sound WHERE analysis_version < 3 AND (path GLOB ?1"
             " OR (SELECT path FROM folder WHERE folder.id = folder_id) GLOB ?1"
             " OR EXISTS (SELECT 1 FROM metadata WHERE sound_id = sound.id AND value GLOB ?1)"
             " OR EXISTS (SELECT 1 FROM sound_tag JOIN tag ON tag.id = tag_id"
             " WHERE sound_id = sound.id AND name GLOB ?1))"
             " AND EXISTS (SELECT 1 FROM sound_text WHERE rowid = sound.id)",
             "*[#♯]*")) {
        indexSound(database, sound);
    }
}

void indexCategories(Revision& revision) {
    Database& database = revision.database();
    for (const SoundId sound : database.column<SoundId>(
             "SELECT sound_id FROM sound_metadata WHERE name = ?", categoryIdField)) {
        indexSound(database, sound);
    }
    revision.touchAll();
}

std::string sortKeyOf(std::string_view path) {
    return naturalKeyOf(system::pathOf(path).stem().string());
}

std::string naturalKeyOf(std::string_view words) {
    std::string key;
    for (const text::Token& token : text::tokenise(words)) {
        std::string_view word = token.text;
        if (token.joint != text::Token::Joint::Direct && !key.empty()) {
            key += ' ';
        }
        if (!word.empty() && text::isDigit(word.front())) {
            // Prefix a number with its length, so that longer numbers sort later.
            word.remove_prefix(std::min(word.find_first_not_of('0'), word.size()));
            key += static_cast<char>('0' + std::min<std::size_t>(word.size(), 40));
        }
        key += word;
    }
    return text::repairUtf8(key.substr(0, maxSortKeyBytes));
}

std::string labelKeyOf(std::string_view name) {
    std::string text(text::trimmed(text::repairUtf8(name)));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> folded(
        utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
    return folded ? std::string(reinterpret_cast<const char*>(folded.get())) : text;
}

} // namespace sonomorph::db
