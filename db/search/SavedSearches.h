#pragma once

#include "db/library/Library.h"
#include "db/search/Query.h"

namespace sonomorph::db {

/// A query as one line of ASCII, from which `queryFromText` gives back an equal one.
std::string toText(const Query& query);
Result<Query> queryFromText(std::string_view text);

struct SavedSearch {
    std::string name;
    Query query;
};

/// By name.
std::vector<SavedSearch> listSavedSearches(Library& library);

/// Replaces any search of that name.
void saveSearch(Library& library, const std::string& name, const Query& query);

/// False if there was none of that name.
bool deleteSavedSearch(Library& library, const std::string& name);

} // namespace sonomorph::db
