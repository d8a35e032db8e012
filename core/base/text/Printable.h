#pragma once

#include <string>
#include <string_view>

namespace sonomorph::text {

/// Whether a character could control a terminal or disguise the text around it: a control character
/// (C0, DEL or C1), a line separator, or a bidirectional override.
constexpr bool steersDisplay(char32_t character) {
    return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

/// Valid UTF-8 with U+FFFD in place of each `steersDisplay` character. Line ends and tabs stay if
/// they are in `kept`, and otherwise become spaces.
std::string printable(std::string_view bytes, std::u32string_view kept = {});

} // namespace sonomorph::text
