#pragma once

#include "db/search/query/Query.h"
#include "db/store/file/Library.h"

namespace sonomorph::db {

/// Serialises a query as one line of ASCII; `queryFromText` restores an equal query.
std::string toText(const Query& query);
Result<Query> queryFromText(std::string_view text);

struct SavedSearch {
    std::string name;
    Query query;
};

/// By name.
std::vector<SavedSearch> listSavedSearches(Library& library);

} // namespace sonomorph::db
