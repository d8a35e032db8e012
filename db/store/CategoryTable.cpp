#include "db/store/CategoryTable.h"

#include "core/text/Ascii.h"
#include "core/text/Join.h"

namespace sonomorph::db {

void writeCategories(Database& database, const std::vector<metadata::UcsCategory>& categories) {
    database.run("DELETE FROM category");
    for (const metadata::UcsCategory& entry : categories) {
        database.run("INSERT OR IGNORE INTO category VALUES (?, ?, ?, ?)", entry.id, entry.category,
                     entry.subCategory, text::joinWith(entry.synonyms, "\n"));
    }
}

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
    return categories;
}

void addCategoryNames(Database& database, metadata::Metadata& metadata) {
    const auto id = metadata.fields.find(std::string(categoryIdField));
    if (id == metadata.fields.end()) {
        return;
    }
    Rows row =
        database.query("SELECT category, subcategory FROM category WHERE id = ?", id->second);
    if (row.next()) {
        for (const int column : {0, 1}) {
            if (!row.text(column).empty()) {
                metadata.fields.emplace(column == 0 ? "category" : "subcategory", row.text(column));
            }
        }
    }
}

} // namespace sonomorph::db
