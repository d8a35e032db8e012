#pragma once

#include <bit>
#include <string>
#include <string_view>

// Bytes to text. Every result is valid UTF-8.

namespace sonomorph::text {

/// What is UTF-8 stays, and other bytes are read as Windows-1252, as a file name needs. Text that
/// was cut off inside its last character loses that character.
std::string repairUtf8(std::string_view bytes);

/// Also if it was cut off inside its last character.
bool isUtf8(std::string_view bytes);

/// `encoding` is a name that iconv knows. Any other is read as `repairUtf8` does.
std::string toUtf8(std::string_view bytes, const std::string& encoding);

/// A byte-order mark overrules `order`.
std::string fromUtf16(std::string_view bytes, std::endian order);

/// iconv's name for a code page of Windows.
std::string encodingOfCodePage(int page);

/// UTF-8 if the bytes are that, and otherwise what uchardet says. A word or two may be misjudged.
std::string detectEncoding(std::string_view bytes);

/// The content of a text file in the encoding that is detected, without a byte-order mark.
std::string decodeText(std::string_view bytes);

/// For the user, unless the bytes are Unicode; then it is empty.
std::string encodingWarning(std::string_view bytes);

/// The characters of `repairUtf8(bytes)`.
std::u32string toCharacters(std::string_view bytes);

/// What is no Unicode character becomes U+FFFD.
void appendUtf8(std::string& text, char32_t character);

} // namespace sonomorph::text
