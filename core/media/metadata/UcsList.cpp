#include "core/media/metadata/UcsList.h"

#include "core/base/table/Table.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Words.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>

namespace sonomorph::metadata {
namespace {

using Categories = std::vector<UcsCategory>;

/// Takes one column or key of an entry; those in other languages are passed over.
void assign(UcsCategory& entry, std::string_view name, std::string_view value) {
    const std::string key = table::columnKeyOf(name);
    if (key == "catid") {
        entry.id = text::trimmed(value);
    } else if (key == "category") {
        entry.category = text::trimmed(value);
    } else if (key == "subcategory") {
        entry.subCategory = text::trimmed(value);
    } else if (key == "synonyms" || key == "synonymscommaseparated" ||
               text::lowerAscii(text::trimmed(name)).starts_with("synonyms ")) {
        for (const std::string_view synonym : text::split(value, ',')) {
            entry.synonyms.push_back(text::searchKey(synonym));
        }
    }
}

Result<Categories> fromJson(const std::string& text) {
    nlohmann::json list;
    try {
        list = nlohmann::json::parse(text, nullptr, true, true);
    } catch (const nlohmann::json::parse_error& error) {
        const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
        return Failure{"line " + std::to_string(1 + std::ranges::count(before, '\n')) +
                       " is not valid JSON"};
    } catch (const nlohmann::json::out_of_range&) {
        return Failure{"this is not a UCS list: it holds a number that is too large"};
    }
    if (!list.is_array()) {
        return Failure{"this is not a UCS list: it is not a JSON array"};
    }
    Categories entries;
    for (const nlohmann::json& object : list) {
        UcsCategory& entry = entries.emplace_back();
        for (const auto& [name, value] : object.items()) {
            // Iterating over a lone value gives that value.
            for (const nlohmann::json& item : value) {
                if (item.is_string()) {
                    assign(entry, name, item.get_ref<const std::string&>());
                }
            }
        }
        if (entry.id.empty() || entry.category.empty()) {
            return Failure{"this is not a UCS list: entry " + std::to_string(entries.size()) +
                           " lacks its CatID or Category"};
        }
    }
    return entries;
}

Result<Categories> fromTable(std::string_view bytes) {
    Result<table::Table> table =
        table::Table::parse(std::string(bytes), {"CatID", "Category", "SubCategory"});
    if (!table) {
        return Failure{"this is not a UCS list: " + table.failure().reason};
    }
    Categories entries;
    const std::optional<Failure> failure =
        table->forEachRow([&](const table::TableRow& row) -> std::optional<Failure> {
            UcsCategory& entry = entries.emplace_back();
            for (std::size_t column = 0; column < row.cells.size(); ++column) {
                assign(entry, table->columns()[column], row.cells[column]);
            }
            if (entry.id.empty() || entry.category.empty()) {
                return Failure{"line " + std::to_string(row.line) + " lacks its CatID or Category"};
            }
            return std::nullopt;
        });
    return failure ? *failure : Result(std::move(entries));
}

} // namespace

Result<std::vector<UcsCategory>> parseUcsList(std::string_view bytes) {
    const std::string text = text::decodeText(bytes);
    const bool isJson =
        text::trimmed(text).find_first_of("[{") == 0 || text::trimmed(text).starts_with("//");
    Result<Categories> entries = isJson ? fromJson(text) : fromTable(bytes);
    if (!entries) {
        return entries;
    }
    Categories distinct;
    std::set<std::string> ids;
    for (UcsCategory& entry : *entries) {
        std::erase(entry.synonyms, "");
        if (ids.insert(text::lowerAscii(entry.id)).second) {
            distinct.push_back(std::move(entry));
        }
    }
    if (distinct.empty()) {
        return Failure{"the UCS list has no categories"};
    }
    return distinct;
}

} // namespace sonomorph::metadata
