#pragma once

#include "core/base/Result.h"

#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::metadata {

/// One entry of the Universal Category System.
struct UcsCategory {
    std::string id;                    ///< "DOORWood"
    std::string category;              ///< "DOORS"
    std::string subCategory;           ///< "WOOD"
    std::vector<std::string> synonyms; ///< as `searchKey` gives them

    bool operator==(const UcsCategory&) const = default;
};

/// Reads a JSON array of objects, or a table, with CatID, Category, SubCategory and Synonyms.
/// No id occurs twice in the result.
Result<std::vector<UcsCategory>> parseUcsList(std::string_view bytes);

/// The Universal Category System 8.2.1 (CC0, from iluvcapra/ucs-community), with AIRBlow added.
const std::vector<UcsCategory>& builtInUcsList();

/// Whether the built-in list has this lower-case word. It covers most English words for sounds and
/// their sources.
bool isUcsWord(std::string_view word);

} // namespace sonomorph::metadata
