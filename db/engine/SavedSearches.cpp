#include "db/engine/SavedSearches.h"

#include "db/store/facts/FactQueries.h"

namespace sonomorph::db {

std::vector<SavedSearch> listSavedSearches(Library& library) {
    std::vector<SavedSearch> searches;
    for (const auto& [name, text] : readSavedSearches(library.database())) {
        // One that a later version wrote may not be understood; it stays in the table.
        if (Result<Query> query = queryFromText(text)) {
            searches.push_back({name, std::move(*query)});
        }
    }
    return searches;
}

} // namespace sonomorph::db
