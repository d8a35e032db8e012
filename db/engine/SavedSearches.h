#pragma once

#include "db/search/query/Query.h"
#include "db/store/file/Library.h"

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

} // namespace sonomorph::db
