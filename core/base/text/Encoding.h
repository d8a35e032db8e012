#pragma once

#include <bit>
#include <string>
#include <string_view>

// Bytes to text. Every result is valid UTF-8.

namespace sonomorph::text {

/// Keeps valid UTF-8 and reads other bytes as Windows-1252, which suits file names. Text that was
/// cut off inside its last character loses that character.
std::string repairUtf8(std::string_view bytes);

/// Also true if the text was cut off inside its last character.
bool isUtf8(std::string_view bytes);

/// `encoding` is a name that iconv knows. Unknown encodings fall back on `repairUtf8`.
std::string toUtf8(std::string_view bytes, const std::string& encoding);

/// A byte-order mark overrules `order`.
std::string fromUtf16(std::string_view bytes, std::endian order);

/// iconv's name for a code page of Windows.
std::string encodingOfCodePage(int page);

/// "UTF-8" if the bytes are valid as such, or else uchardet's guess. Short text may be misjudged.
std::string detectEncoding(std::string_view bytes);

/// The content of a text file in the encoding that is detected, without a byte-order mark.
std::string decodeText(std::string_view bytes);

/// A warning for the user that the encoding was guessed; empty if the bytes are Unicode.
std::string encodingWarning(std::string_view bytes);

/// The characters of `repairUtf8(bytes)`.
std::u32string toCharacters(std::string_view bytes);

/// An invalid code point becomes U+FFFD.
void appendUtf8(std::string& text, char32_t character);

} // namespace sonomorph::text
