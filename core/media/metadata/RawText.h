#pragma once

#include <span>
#include <string>
#include <string_view>

/// Text as it stands in a tag: UTF-8, or a code page that the file may not name.
namespace sonomorph::metadata {

/// Up to its first NUL, and not much longer than `mostBytes`.
std::string_view rawText(std::string_view bytes, std::size_t mostBytes);

/// Converts each text to valid UTF-8 on one line, trimmed and cut to `mostBytes`. Texts that are
/// not UTF-8 are read in `codePage`, or if that is 0, in the encoding detected over all of them.
void cleanTexts(std::span<std::string* const> texts, int codePage, std::size_t mostBytes);

} // namespace sonomorph::metadata
