#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Small operations on text that are the same in every locale.
namespace sonomorph::text {

constexpr bool isDigit(char character) {
    return character >= '0' && character <= '9';
}
constexpr bool isUpper(char character) {
    return character >= 'A' && character <= 'Z';
}
constexpr bool isLower(char character) {
    return character >= 'a' && character <= 'z';
}

std::string lowerAscii(std::string_view text);

/// Without spaces, no-break spaces, line ends and other control characters at either end.
std::string_view trimmed(std::string_view text);

/// The pieces between separators, empty ones too; always at least one.
std::vector<std::string_view> split(std::string_view text, char separator);

/// The value of text that is all decimal digits.
std::optional<std::uint64_t> parseWhole(std::string_view text);

} // namespace sonomorph::text
