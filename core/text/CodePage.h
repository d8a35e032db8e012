#pragma once

#include <string>
#include <string_view>

/// Text in the local encodings that came before Unicode, which go by Windows' numbers.
namespace sonomorph::text {

inline constexpr int westernCodePage = 1252;

/// Valid UTF-8. A page that the system does not know is read as `repairUtf8` does.
std::string fromCodePage(std::string_view bytes, int page);

/// The page in which text that is not UTF-8 reads most like words. In doubt it is the Western one,
/// and a word or two may be too little to tell.
int guessCodePage(std::string_view bytes);

} // namespace sonomorph::text
