#include "db/store/facts/CategoryTable.h"

#include "core/base/text/Ascii.h"

#include <unordered_map>

namespace sonomorph::db {
namespace {

using CategoryNames = std::pair<std::string, std::string>;

std::optional<CategoryNames> namesOfCategory(Database& database, const std::string& id) {
    Rows row = database.query("SELECT category, subcategory FROM category WHERE id = ?", id);
    if (row.next()) {
        return CategoryNames(row.text(0), row.text(1));
    }
    if (database.integer("SELECT 1 FROM category")) {
        return std::nullopt;
    }
    static const std::unordered_map<std::string, CategoryNames> builtIn = [] {
        std::unordered_map<std::string, CategoryNames> byId;
        for (const metadata::UcsCategory& entry : metadata::builtInUcsList()) {
            byId[text::lowerAscii(entry.id)] = {entry.category, entry.subCategory};
        }
        return byId;
    }();
    const auto found = builtIn.find(text::lowerAscii(id));
    return found == builtIn.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

std::vector<metadata::UcsCategory> readCategories(Database& database) {
    std::vector<metadata::UcsCategory> categories;
    Rows rows = database.query("SELECT id, category, subcategory, synonyms FROM category");
    while (rows.next()) {
        std::vector<std::string_view> synonyms = text::split(rows.text(3), '\n');
        std::erase(synonyms, "");
        categories.push_back({std::string(rows.text(0)),
                              std::string(rows.text(1)),
                              std::string(rows.text(2)),
                              {synonyms.begin(), synonyms.end()}});
    }
    if (categories.empty()) {
        return metadata::builtInUcsList();
    }
    return categories;
}

void addCategoryNames(Database& database, metadata::Metadata& metadata) {
    const auto id = metadata.fields.find(std::string(categoryIdField));
    if (id == metadata.fields.end()) {
        return;
    }
    if (const auto names = namesOfCategory(database, id->second)) {
        for (const auto& [field, name] :
             {std::pair("category", names->first), std::pair("subcategory", names->second)}) {
            if (!name.empty()) {
                metadata.fields.emplace(field, name);
            }
        }
    }
}

} // namespace sonomorph::db
