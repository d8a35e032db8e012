#include "db/search/SavedSearches.h"

#include "db/store/Revision.h"

namespace sonomorph::db {

std::vector<SavedSearch> listSavedSearches(Library& library) {
    std::vector<SavedSearch> searches;
    Rows rows = library.database().query(
        "SELECT name, query FROM saved_search ORDER BY name COLLATE NOCASE");
    while (rows.next()) {
        // One that a later version wrote may not be understood; it stays in the table.
        if (Result<Query> query = queryFromText(rows.text(1))) {
            searches.push_back({std::string(rows.text(0)), std::move(*query)});
        }
    }
    return searches;
}

void saveSearch(Library& library, const std::string& name, const Query& query) {
    Revision revision(library.database());
    library.database().run("INSERT OR REPLACE INTO saved_search VALUES (?, ?)", name,
                           toText(query));
    revision.commit();
}

bool deleteSavedSearch(Library& library, const std::string& name) {
    Revision revision(library.database());
    const bool existed =
        library.database().run("DELETE FROM saved_search WHERE name = ?", name) > 0;
    revision.commit();
    return existed;
}

} // namespace sonomorph::db
