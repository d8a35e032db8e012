#include "db/search/rank/Facets.h"

#include "core/base/system/Paths.h"
#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/Folders.h"

#include <algorithm>
#include <unordered_map>

namespace sonomorph::db {
namespace {

using Matching = std::vector<std::uint8_t>;

std::vector<std::size_t> countsByValue(const FieldColumn& column, const Matching& matching) {
    std::vector<std::size_t> counts(column.valueCount());
    for (std::size_t slot = 0; slot < matching.size(); ++slot) {
        counts[column.values()[slot]] += matching[slot];
    }
    return counts;
}

std::vector<NameCount> countValues(FieldColumn& column, const Matching& matching) {
    const std::vector<std::size_t> counts = countsByValue(column, matching);
    std::map<std::uint32_t, NameCount> ranked;
    for (FieldColumn::Value value = 1; value < counts.size(); ++value) {
        if (counts[value] > 0) {
            ranked[column.ranks()[value]] = {std::string(column.textOf(value)), counts[value]};
        }
    }
    std::vector<NameCount> names;
    names.reserve(ranked.size());
    for (const auto& [rank, name] : ranked) {
        names.push_back(name);
    }
    return names;
}

std::vector<CategoryCount> countCategoryTree(FieldColumn& categories, FieldColumn& subcategories,
                                             const Matching& matching) {
    std::unordered_map<std::uint64_t, std::size_t> pairs;
    for (std::size_t slot = 0; slot < matching.size(); ++slot) {
        if (matching[slot] != 0 && categories.values()[slot] != 0) {
            ++pairs[std::uint64_t{categories.values()[slot]} << 32U | subcategories.values()[slot]];
        }
    }
    std::vector<std::pair<std::uint64_t, std::size_t>> order(pairs.begin(), pairs.end());
    std::ranges::sort(order, {}, [&](const auto& pair) {
        return std::pair(categories.ranks()[pair.first >> 32U],
                         subcategories.ranks()[static_cast<FieldColumn::Value>(pair.first)]);
    });
    std::vector<CategoryCount> tree;
    for (const auto& [pair, count] : order) {
        const std::string name(categories.textOf(static_cast<FieldColumn::Value>(pair >> 32U)));
        if (tree.empty() || tree.back().category.name != name) {
            tree.push_back({{name}});
        }
        tree.back().category.sounds += count;
        if (const auto value = static_cast<FieldColumn::Value>(pair); value != 0) {
            tree.back().subcategories.push_back({std::string(subcategories.textOf(value)), count});
        }
    }
    return tree;
}

std::map<std::filesystem::path, std::size_t>
countFolders(Library& library, const FieldColumn& column, const Matching& matching) {
    std::map<std::string, std::filesystem::path, std::less<>> roots;
    for (const Folder& folder : listFolders(library)) {
        roots[std::to_string(static_cast<std::int64_t>(folder.id))] = folder.path;
    }
    const std::vector<std::size_t> counts = countsByValue(column, matching);
    std::unordered_map<std::string_view, std::size_t> totals;
    for (FieldColumn::Value value = 1; value < counts.size(); ++value) {
        const std::string_view text = column.textOf(value);
        for (std::size_t slash = text.find('/');
             counts[value] > 0 && slash != std::string_view::npos;
             slash = text.find('/', slash + 1)) {
            totals[text.substr(0, slash)] += counts[value];
        }
    }
    std::map<std::filesystem::path, std::size_t> folders;
    for (const auto& [text, count] : totals) {
        const std::size_t slash = text.find('/');
        if (const auto root = roots.find(text.substr(0, slash)); root != roots.end()) {
            folders[slash == std::string_view::npos
                        ? root->second
                        : root->second / system::pathOf(text.substr(slash + 1))] = count;
        }
    }
    return folders;
}

} // namespace

Facets countFacets(Library& library, SoundIndex& index, const Query& query,
                   const std::function<Matching(const Query&)>& matchesOf) {
    const auto column = [&](std::string_view field) -> FieldColumn& {
        return index.field(library.database(), std::string(field));
    };
    const Matching all = matchesOf(query);
    const auto matchesWithout = [&](std::initializer_list<std::string_view> fields) {
        Query rest = query;
        std::erase_if(rest.fields, [&](const FieldTest& test) {
            return std::ranges::count(fields, test.field) > 0;
        });
        if (*fields.begin() == folderField) {
            rest.folder.clear();
            rest.notFolders.clear();
        }
        return rest == query ? Matching(all) : matchesOf(rest);
    };
    return {countCategoryTree(column("category"), column("subcategory"),
                              matchesWithout({"category", "subcategory"})),
            countValues(column("library"), matchesWithout({"library"})),
            countValues(column(channelsField), matchesWithout({channelsField})),
            countValues(column(rateField), matchesWithout({rateField})),
            countFolders(library, column(folderField), matchesWithout({folderField}))};
}

} // namespace sonomorph::db
