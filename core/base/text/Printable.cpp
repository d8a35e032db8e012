#include "core/base/text/Printable.h"

#include "core/base/text/Encoding.h"

namespace sonomorph::text {

std::string printable(std::string_view bytes, std::u32string_view kept) {
    std::string text;
    for (const char32_t character : toCharacters(bytes)) {
        if (!steersDisplay(character) || kept.find(character) != std::u32string_view::npos) {
            appendUtf8(text, character);
        } else {
            text += character == '\n' || character == '\r' || character == '\t' ? " " : "\uFFFD";
        }
    }
    return text;
}

} // namespace sonomorph::text
