#include "db/engine/SavedSearches.h"

#include "db/store/sql/Database.h"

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

} // namespace sonomorph::db
