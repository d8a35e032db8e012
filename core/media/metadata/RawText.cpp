#include "core/media/metadata/RawText.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"

namespace sonomorph::metadata {
namespace {

std::string onOneLine(std::string_view utf8, std::size_t mostBytes) {
    std::string line;
    for (const char32_t character : text::toCharacters(utf8)) {
        const std::size_t length = line.size();
        const bool isBlank = character <= ' ' || (character >= 0x7F && character <= 0xA0);
        if (!isBlank && character != 0xFEFF) {
            text::appendUtf8(line, character);
        } else if (!line.ends_with(' ')) {
            line += ' ';
        }
        if (line.size() > mostBytes) {
            line.resize(length);
            break;
        }
    }
    return std::string(text::trimmed(line));
}

} // namespace

std::string_view rawText(std::string_view bytes, std::size_t mostBytes) {
    return text::trimmed(bytes.substr(0, bytes.find('\0'))).substr(0, mostBytes + 4);
}

void cleanTexts(std::span<std::string* const> texts, int codePage, std::size_t mostBytes) {
    std::string legacy;
    for (const std::string* raw : texts) {
        if (!text::isUtf8(*raw)) {
            legacy.append(*raw).append("\n");
        }
    }
    const std::string encoding =
        codePage == 0 ? text::detectEncoding(legacy) : text::encodingOfCodePage(codePage);
    for (std::string* raw : texts) {
        const bool isLegacy = !legacy.empty() && !text::isUtf8(*raw);
        *raw = onOneLine(isLegacy ? text::toUtf8(*raw, encoding) : *raw, mostBytes);
    }
}

} // namespace sonomorph::metadata
