#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::metadata {

/// A file name in the Universal Category System:
/// `CatID(-UserCategory)_(VendorCategory-)FXName_CreatorID_SourceID(_UserData)`.
struct UcsName {
    std::string categoryId;
    std::string userCategory;
    std::string effectName; ///< with its vendor category, which only the vendor can tell from it
    std::string creatorId;
    std::string sourceId;
    std::string userData;

    bool operator==(const UcsName&) const = default;
};

/// Reads a name without its extension, by its form alone. An id such as `DOORWood` is enough with
/// an effect name; one in capitals only, such as `RAIN`, needs creator and source too.
std::optional<UcsName> parseUcsName(std::string_view stem);

} // namespace sonomorph::metadata
