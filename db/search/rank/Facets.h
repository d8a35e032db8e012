#pragma once

#include "db/store/facts/Annotations.h"

#include <filesystem>
#include <functional>

namespace sonomorph::db {

class SoundIndex;
struct Query;

struct CategoryCount {
    NameCount category;
    std::vector<NameCount> subcategories;
};

/// How many sounds a query would find with each value in place of its own condition on that field
/// or folder. The values are in order, and none has a count of 0.
struct Facets {
    std::vector<CategoryCount> categories;
    std::vector<NameCount> libraries;
    std::vector<NameCount> channels;
    std::vector<NameCount> rates;
    std::map<std::filesystem::path, std::size_t> folders; ///< each with all that lies below it
};

/// `matchesOf` says for each slot whether it meets a query. Internal to db/.
Facets countFacets(Library& library, SoundIndex& index, const Query& query,
                   const std::function<std::vector<std::uint8_t>(const Query&)>& matchesOf);

} // namespace sonomorph::db
