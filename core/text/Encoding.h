#pragma once

#include <bit>
#include <string>
#include <string_view>

namespace sonomorph::text {

/// Valid UTF-8 from any bytes: what is UTF-8 stays, and other bytes are read as Windows-1252.
/// UTF-8 text that was cut off inside its last character loses that character.
std::string repairUtf8(std::string_view bytes);

/// Also if it was cut off inside its last character.
bool isUtf8(std::string_view bytes);

/// UTF-8 from UTF-16, whose byte-order mark, if it has one, overrules `order`.
std::string fromUtf16(std::string_view bytes, std::endian order);

/// The content of a text file as valid UTF-8, without a byte-order mark. Reads UTF-8, UTF-16 and
/// UTF-32 with a mark, UTF-16 without one if it is mostly ASCII, and otherwise Windows-1252.
std::string decodeText(std::string_view bytes);

/// How a text file is encoded. Units of one byte are UTF-8, or Windows-1252 where they cannot be.
struct TextEncoding {
    std::size_t unitBytes = 1;
    std::endian order = std::endian::little;
    std::size_t markBytes = 0;
};

/// From the first bytes of a file, by the rules of `decodeText`.
TextEncoding encodingOf(std::string_view start);

/// Valid UTF-8 from a stretch of such a file.
std::string decodeAs(TextEncoding encoding, std::string_view bytes);

/// How many of the bytes can be decoded without knowing those that follow.
std::size_t decodableBytes(TextEncoding encoding, std::string_view bytes);

inline constexpr std::string_view guessedEncodingWarning =
    "the file is not in Unicode, and was read as Windows-1252; if names look wrong, save it as "
    "UTF-8";

/// For the user, if `decodeText` has to guess that the bytes are Windows-1252; else empty.
std::string encodingWarning(std::string_view bytes);

/// The characters of `repairUtf8(bytes)`.
std::u32string toCharacters(std::string_view bytes);

/// What is no Unicode character becomes U+FFFD.
void appendUtf8(std::string& text, char32_t character);

} // namespace sonomorph::text
