#include "core/base/text/Ascii.h"

#include <charconv>

namespace sonomorph::text {

std::string lowerAscii(std::string_view text) {
    std::string result(text);
    for (char& character : result) {
        character = isUpper(character) ? static_cast<char>(character - 'A' + 'a') : character;
    }
    return result;
}

std::string_view trimmed(std::string_view text) {
    constexpr std::string_view noBreakSpace = "\u00A0";
    const auto isBlank = [](char character) { return static_cast<unsigned char>(character) <= 32; };
    while (!text.empty() && (isBlank(text.front()) || text.starts_with(noBreakSpace))) {
        text.remove_prefix(isBlank(text.front()) ? 1 : noBreakSpace.size());
    }
    while (!text.empty() && (isBlank(text.back()) || text.ends_with(noBreakSpace))) {
        text.remove_suffix(isBlank(text.back()) ? 1 : noBreakSpace.size());
    }
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(text);
    return pieces;
}

std::optional<std::uint64_t> parseWhole(std::string_view text) {
    std::uint64_t value = 0;
    const std::from_chars_result read = std::from_chars(text.begin(), text.end(), value);
    return read.ec == std::errc() && read.ptr == text.end() ? std::optional(value) : std::nullopt;
}

} // namespace sonomorph::text
