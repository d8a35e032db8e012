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
    std::string effectName;
    std::string creatorId;
    std::string sourceId;
    std::string userData;
    std::string vendorCategory;

    bool operator==(const UcsName&) const = default;
};

/// Parses a name without its extension, by its syntax alone. An id such as `DOORWood` or `RAIN`
/// needs only an effect name; other all-capital ids also need a creator and a source.
std::optional<UcsName> parseUcsName(std::string_view stem);

} // namespace sonomorph::metadata
