#include "db/engine/SavedSearches.h"

#include "db/store/facts/FactQueries.h"

namespace sonomorph::db {

std::vector<SavedSearch> listSavedSearches(Library& library) {
    std::vector<SavedSearch> searches;
    for (const auto& [name, text] : readSavedSearches(library.database())) {
        // Skips a search that cannot be parsed, as from a later version; it stays in the table.
        if (Result<Query> query = queryFromText(text)) {
            searches.push_back({name, std::move(*query)});
        }
    }
    return searches;
}

} // namespace sonomorph::db
