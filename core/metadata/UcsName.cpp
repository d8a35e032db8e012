#include "core/metadata/UcsName.h"

#include "core/text/Ascii.h"

#include <algorithm>
#include <vector>

namespace sonomorph::metadata {

std::optional<UcsName> parseUcsName(std::string_view stem) {
    std::vector<std::string_view> parts = text::split(stem, '_');
    const std::string_view id = parts[0].substr(0, parts[0].find('-'));
    const auto capitals = std::ranges::find_if_not(id, text::isUpper) - id.begin();
    const bool isAllCapitals = capitals == std::ssize(id);
    const bool isWellFormed =
        std::ranges::all_of(id,
                            [](char each) { return text::isUpper(each) || text::isLower(each); }) &&
        (isAllCapitals ? id.size() >= 2 && id.size() <= 5 : capitals >= 3 && id.size() <= 12);
    if (!isWellFormed || parts.size() < (isAllCapitals ? 4U : 2U) || parts[1].empty()) {
        return std::nullopt;
    }
    const std::string_view userData =
        parts.size() > 4 ? std::string_view(parts[4].begin(), stem.end()) : "";
    parts.resize(4);
    return UcsName{std::string(id),
                   std::string(parts[0].substr(std::min(id.size() + 1, parts[0].size()))),
                   std::string(parts[1]),
                   std::string(parts[2]),
                   std::string(parts[3]),
                   std::string(userData)};
}

} // namespace sonomorph::metadata
