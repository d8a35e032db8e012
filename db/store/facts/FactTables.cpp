#include "db/store/facts/FactTables.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"

#include <algorithm>
#include <array>

namespace sonomorph::db {
namespace {

constexpr char categorySeparator = '\x1F';

constexpr auto allFactTables = std::to_array<FactTable>({
    {FactKind::Tag, "tag", "tags", "sound_tag",
     "SELECT sound_id, key, name, at_s FROM sound_tag CROSS JOIN tag ON id = tag_id",
     "INSERT INTO sound_tag SELECT ?1, id, ?4 FROM tag WHERE key = ?2",
     "DELETE FROM sound_tag WHERE sound_id = ?1 AND at_s = ?4"
     " AND tag_id = (SELECT id FROM tag WHERE key = ?2)"},
    {FactKind::Refusal, "refused-tag", "refused tags", "refusal",
     "SELECT sound_id, key, name, -1 FROM refusal",
     "INSERT INTO refusal SELECT ?1, ?2, ?3 WHERE ?4 < 0",
     "DELETE FROM refusal WHERE sound_id = ?1 AND key = ?2 AND ?4 < 0"},
    {FactKind::Membership, "collection", "collections", "sound_collection",
     "SELECT sound_id, key, name, at_s FROM sound_collection"
     " CROSS JOIN collection ON id = collection_id",
     "INSERT INTO sound_collection SELECT ?1, id, ?4 FROM collection WHERE key = ?2",
     "DELETE FROM sound_collection WHERE sound_id = ?1 AND at_s = ?4"
     " AND collection_id = (SELECT id FROM collection WHERE key = ?2)"},
    {FactKind::Rating, "rating", "ratings", "rating",
     "SELECT sound_id, '', stars, at_s FROM rating", "INSERT INTO rating VALUES (?1, ?4, ?3)",
     "DELETE FROM rating WHERE sound_id = ?1 AND at_s = ?4"},
    {FactKind::Favourite, "favourite", "favourites", "favourite",
     "SELECT sound_id, '', 'yes', at_s FROM favourite", "INSERT INTO favourite VALUES (?1, ?4)",
     "DELETE FROM favourite WHERE sound_id = ?1 AND at_s = ?4"},
    {FactKind::Metadata, "metadata", "edits of metadata", "metadata_edit",
     "SELECT sound_id, name, value, -1 FROM metadata_edit",
     "INSERT INTO metadata_edit SELECT ?1, ?2, ?3 WHERE ?4 < 0",
     "DELETE FROM metadata_edit WHERE sound_id = ?1 AND name = ?2 AND ?4 < 0"},
    {FactKind::Splitting, "splitting", "splittings", "splitting",
     "SELECT sound_id, '', fineness, -1 FROM splitting",
     "INSERT INTO splitting SELECT ?1, ?3 WHERE ?4 < 0",
     "DELETE FROM splitting WHERE sound_id = ?1 AND ?4 < 0"},
    {FactKind::FixedEvent, "event", "events fixed by hand", "fixed_event",
     "SELECT sound_id, '', printf('%.4f', end_s), start_s FROM fixed_event",
     "INSERT INTO fixed_event VALUES (?1, ?4, round(?3 * 1e4) / 1e4)",
     "DELETE FROM fixed_event WHERE sound_id = ?1 AND start_s = ?4"},
    {FactKind::Correction, "correction", "corrections", "correction",
     "SELECT sound_id, profile, class, at_s FROM correction",
     "INSERT INTO correction VALUES (?1, ?4, ?2, ?3)",
     "DELETE FROM correction WHERE sound_id = ?1 AND profile = ?2 AND at_s = ?4"},
    {FactKind::TagName, "tag-name", "tags", "tag",
     "SELECT 0 AS sound_id, key, name, -1 FROM tag NOT INDEXED"},
    {FactKind::Collection, "collection-name", "collections", "collection",
     "SELECT 0 AS sound_id, key, name, -1 FROM collection NOT INDEXED"},
    {FactKind::SavedSearch, "saved-search", "saved searches", "saved_search",
     "SELECT 0 AS sound_id, name, query, -1 FROM saved_search NOT INDEXED"},
    {FactKind::Category, "category", "UCS categories", "category",
     "SELECT 0 AS sound_id, lower(id), id || char(31) || category || char(31) || subcategory"
     " || char(31) || synonyms, -1 FROM category NOT INDEXED"},
    {FactKind::FolderRemoval, "removed-folder", "removals of folders"},
    {FactKind::Purge, "purged", "purges"},
    {FactKind::Relocation, "relocation", "relocations"},
});

static_assert(std::ranges::is_sorted(allFactTables, {}, &FactTable::kind) &&
              allFactTables.size() == static_cast<std::size_t>(FactKind::Relocation) + 1);

/// "tag" or "collection". Their tables are alike; empty for any other kind.
std::string labelTableOf(FactKind kind) {
    if (kind == FactKind::Tag || kind == FactKind::TagName) {
        return "tag";
    }
    return kind == FactKind::Membership || kind == FactKind::Collection ? "collection" : "";
}

} // namespace

std::span<const FactTable> factTables() {
    return allFactTables;
}

const FactTable& tableOf(FactKind kind) {
    return allFactTables[static_cast<std::size_t>(kind)];
}

std::optional<FactKind> factKindNamed(std::string_view kindName) {
    const auto* const found = std::ranges::find(allFactTables, kindName, &FactTable::kindName);
    return found == allFactTables.end() ? std::nullopt : std::optional(found->kind);
}

Fact factFrom(FactKind kind, const Rows& row) {
    return {kind, std::string(row.text(1)), std::string(row.text(2)), row.real(3)};
}

std::vector<Fact> shownFacts(Database& database, SoundId sound, FactKind kind) {
    std::vector<Fact> facts;
    for (Rows rows =
             database.query(std::string(tableOf(kind).select) + " WHERE sound_id = ?", sound);
         rows.next();) {
        facts.push_back(factFrom(kind, rows));
    }
    return facts;
}

std::vector<Fact> showFacts(Database& database, SoundId sound, FactKind kind,
                            std::span<const Fact> facts) {
    const std::string labels = labelTableOf(kind);
    // A label's spelling belongs to the library, so it is ignored in comparing a sound's facts.
    const auto identity = [&labels](const Fact& fact) {
        return std::tuple(std::string_view(fact.name), fact.atS,
                          labels.empty() ? std::string_view(fact.value) : "");
    };
    std::vector<Fact> shown = shownFacts(database, sound, kind);
    std::vector<Fact> wanted(facts.begin(), facts.end());
    std::ranges::sort(shown, {}, identity);
    std::ranges::sort(wanted, {}, identity);
    std::vector<Fact> gone;
    std::vector<Fact> added;
    std::ranges::set_difference(shown, wanted, std::back_inserter(gone), {}, identity, identity);
    std::ranges::set_difference(wanted, shown, std::back_inserter(added), {}, identity, identity);
    for (const Fact& fact : gone) {
        database.run(tableOf(kind).erase, sound, fact.name, fact.value, fact.atS);
    }
    for (const Fact& fact : added) {
        if (!labels.empty()) {
            database.run("INSERT OR IGNORE INTO " + labels + " (key, name) VALUES (?, ?)",
                         fact.name, fact.value);
        }
        database.run(tableOf(kind).insert, sound, fact.name, fact.value, fact.atS);
    }
    const auto place = [](const Fact& fact) { return std::tie(fact.name, fact.atS); };
    std::vector<Fact> changed;
    std::ranges::set_union(added, gone, std::back_inserter(changed), {}, place, place);
    return changed;
}

std::optional<std::string> shownLabel(Database& database, FactKind kind, std::string_view key) {
    Rows row = database.query("SELECT name FROM " + labelTableOf(kind) + " WHERE key = ?", key);
    return row.next() ? std::optional(std::string(row.text(0))) : std::nullopt;
}

bool showLabel(Database& database, FactKind kind, std::string_view key,
               const std::optional<std::string>& spelling, bool isKept) {
    const std::string labels = labelTableOf(kind);
    const std::optional<std::string> before = shownLabel(database, kind, key);
    if (spelling) {
        database.run("INSERT INTO " + labels +
                         " (key, name) VALUES (?1, ?2) ON CONFLICT DO UPDATE SET name = ?2",
                     key, *spelling);
    }
    if (!isKept) {
        database.run("DELETE FROM " + labels +
                         " WHERE key = ? AND NOT EXISTS (SELECT 1 FROM sound_" + labels +
                         " WHERE " + labels + "_id = id)",
                     key);
    }
    return shownLabel(database, kind, key) != before;
}

bool showNamed(Database& database, FactKind kind, std::string_view name,
               const std::optional<std::string>& value) {
    if (!value) {
        return database.run(kind == FactKind::Category ? "DELETE FROM category WHERE id = ?"
                                                       : "DELETE FROM saved_search WHERE name = ?",
                            name) > 0;
    }
    if (kind == FactKind::SavedSearch) {
        return database.run("INSERT INTO saved_search VALUES (?1, ?2)"
                            " ON CONFLICT DO UPDATE SET query = ?2 WHERE query <> ?2",
                            name, *value) > 0;
    }
    std::vector<std::string_view> cells = text::split(*value, categorySeparator);
    cells.resize(4);
    return database.run("INSERT INTO category VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE"
                        " SET id = ?1, category = ?2, subcategory = ?3, synonyms = ?4"
                        " WHERE id || category || subcategory || synonyms <> ?1 || ?2 || ?3 || ?4",
                        cells[0], cells[1], cells[2], cells[3]) > 0;
}

std::string categoryText(const metadata::UcsCategory& category) {
    return text::joinWith(std::array{category.id, category.category, category.subCategory,
                                     text::joinWith(category.synonyms, "\n")},
                          {&categorySeparator, 1});
}

std::vector<AsideFact> readAside(Database& database, const std::optional<std::string>& path) {
    std::vector<AsideFact> facts;
    for (Rows rows = database.query(
             "SELECT kind, name, value, at_s, id, audio_hash, path FROM aside"
             " CROSS JOIN recording ON id = recording_id"
             " WHERE path = coalesce(?, path) ORDER BY path, audio_hash, at_s, kind, name",
             path);
         rows.next();) {
        const std::optional<FactKind> kind = factKindNamed(rows.text(0));
        if (!kind) {
            database.throwDamaged();
        }
        facts.push_back({rows.integer<RecordingId>(4), rows.integer<std::uint64_t>(5),
                         std::string(rows.text(6)), factFrom(*kind, rows)});
    }
    return facts;
}

std::size_t countAside(Database& database) {
    return *database.integer<std::size_t>("SELECT count(*) FROM aside");
}

void showAside(Database& database, RecordingId recording, std::span<const Fact> facts) {
    database.run("DELETE FROM aside WHERE recording_id = ?", recording);
    for (const Fact& fact : facts) {
        database.run("INSERT INTO aside VALUES (?, ?, ?, ?, ?)", recording,
                     tableOf(fact.kind).kindName, fact.name, fact.atS, fact.value);
    }
}

} // namespace sonomorph::db
