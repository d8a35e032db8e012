#include "core/media/metadata/UcsName.h"

#include "core/base/text/Ascii.h"

#include <algorithm>
#include <vector>

namespace sonomorph::metadata {
namespace {

/// The ids without a subcategory. They are listed because they look like any word in capitals.
bool isPlainCategoryId(std::string_view id) {
    constexpr std::string_view ids = " ADR ASSET BEEP BNCE HAIL IR LPGRP MIX PFX PROD RAIN RAW REF "
                                     "SCNE STORM SWSH TEST THUN TMARK WHSH WIND WIP WTF WTHR ";
    return ids.find(' ' + std::string(id) + ' ') != std::string_view::npos;
}

/// The length of what stands before the first hyphen; 0 if that hyphen belongs to a word, as in
/// "Hi-hat" and "AK-47", or is a dash between spaces.
std::size_t vendorCategoryLength(std::string_view name) {
    const std::size_t hyphen = name.find('-');
    if (hyphen == std::string_view::npos || hyphen + 1 == name.size()) {
        return 0;
    }
    const char next = name[hyphen + 1];
    const bool joinsWord = (text::isLower(next) || text::isDigit(next)) && name.find(' ') > hyphen;
    return next == ' ' || joinsWord ? 0 : hyphen;
}

} // namespace

std::optional<UcsName> parseUcsName(std::string_view stem) {
    std::vector<std::string_view> parts = text::split(stem, '_');
    const std::string_view id = parts[0].substr(0, parts[0].find('-'));
    const auto capitals = std::ranges::find_if_not(id, text::isUpper) - id.begin();
    const bool isAllCapitals = capitals == std::ssize(id);
    const bool isWellFormed =
        std::ranges::all_of(id,
                            [](char each) { return text::isUpper(each) || text::isLower(each); }) &&
        (isAllCapitals ? id.size() >= 2 && id.size() <= 5 : capitals >= 3 && id.size() <= 12);
    if (!isWellFormed || parts.size() < (isAllCapitals && !isPlainCategoryId(id) ? 4U : 2U) ||
        parts[1].empty()) {
        return std::nullopt;
    }
    const std::string_view userData =
        parts.size() > 4 ? std::string_view(parts[4].begin(), stem.end()) : "";
    parts.resize(4);
    const std::size_t vendorLength = vendorCategoryLength(parts[1]);
    return UcsName{std::string(id),
                   std::string(parts[0].substr(std::min(id.size() + 1, parts[0].size()))),
                   std::string(parts[1].substr(vendorLength > 0 ? vendorLength + 1 : 0)),
                   std::string(parts[2]),
                   std::string(parts[3]),
                   std::string(userData),
                   std::string(parts[1].substr(0, vendorLength))};
}

} // namespace sonomorph::metadata
