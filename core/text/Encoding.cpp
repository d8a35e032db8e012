#include "core/text/Encoding.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>

namespace sonomorph::text {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

bool isAsciiByte(char byte) {
    return static_cast<unsigned char>(byte) < 0x80;
}

char32_t fromWindows1252(unsigned char byte) {
    constexpr std::u32string_view from0x80 =
        U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    static_assert(from0x80.size() == 32);
    return byte >= 0x80 && byte < 0xA0 ? from0x80[byte - 0x80U] : byte;
}

/// Whether the bytes are only the start of a UTF-8 sequence.
bool isCutOff(std::string_view bytes) {
    const auto leadingOnes = [](char byte) {
        return std::countl_one(static_cast<unsigned char>(byte));
    };
    const int length = leadingOnes(bytes.front());
    return length <= 4 && std::ssize(bytes) < length &&
           std::ranges::all_of(bytes.substr(1), [&](char byte) { return leadingOnes(byte) == 1; });
}

char32_t unitAt(std::string_view bytes, std::size_t at, std::size_t width, std::endian order) {
    char32_t unit = 0;
    for (std::size_t index = 0; index < width; ++index) {
        const std::size_t place = order == std::endian::big ? index : width - 1 - index;
        unit = unit << 8U | static_cast<unsigned char>(bytes[at + place]);
    }
    return unit;
}

std::string fromUtf32(std::string_view bytes, std::endian order) {
    std::string text;
    for (std::size_t at = 0; at + 4 <= bytes.size(); at += 4) {
        appendUtf8(text, unitAt(bytes, at, 4, order));
    }
    return text;
}

/// Whether most of the first 16-bit units, read in this order, are ASCII characters.
bool looksLikeUtf16(std::string_view bytes, std::endian order) {
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 32);
    std::size_t ascii = 0;
    for (std::size_t index = 0; index < units; ++index) {
        const char32_t unit = unitAt(bytes, 2 * index, 2, order);
        ascii += unit > 0 && unit < 0x80 ? 1 : 0;
    }
    return 2 * ascii > units;
}

} // namespace

std::string encodingWarning(std::string_view bytes) {
    const std::string text = decodeText(bytes);
    if (text == bytes || text != repairUtf8(bytes)) {
        return {};
    }
    return std::string(guessedEncodingWarning);
}

std::u32string toCharacters(std::string_view bytes) {
    std::u32string characters;
    characters.reserve(bytes.size());
    bool seemsUtf8 = false;
    while (!bytes.empty()) {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length = utf8proc_iterate(
            reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()), std::ssize(bytes), &character);
        if (length > 0) {
            seemsUtf8 = seemsUtf8 || length > 1;
            characters += static_cast<char32_t>(character);
            bytes.remove_prefix(static_cast<std::size_t>(length));
        } else if (seemsUtf8 && isCutOff(bytes)) {
            break;
        } else {
            seemsUtf8 = false;
            characters += fromWindows1252(static_cast<unsigned char>(bytes.front()));
            bytes.remove_prefix(1);
        }
    }
    return characters;
}

void appendUtf8(std::string& text, char32_t character) {
    if (character < 0x80) {
        text += static_cast<char>(character);
        return;
    }
    const bool isValid = character < 0xD800 || (character >= 0xE000 && character <= 0x10FFFF);
    std::array<utf8proc_uint8_t, 4> bytes{};
    const utf8proc_ssize_t length = utf8proc_encode_char(
        isValid ? static_cast<utf8proc_int32_t>(character) : 0xFFFD, bytes.data());
    text.append(bytes.begin(), bytes.begin() + length);
}

std::string repairUtf8(std::string_view bytes) {
    if (std::ranges::all_of(bytes, isAsciiByte)) {
        return std::string(bytes);
    }
    std::string text;
    text.reserve(bytes.size());
    for (const char32_t character : toCharacters(bytes)) {
        appendUtf8(text, character);
    }
    return text;
}

bool isUtf8(std::string_view bytes) {
    return bytes.starts_with(repairUtf8(bytes));
}

std::string fromUtf16(std::string_view bytes, std::endian order) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        order = bytes.front() == '\xFF' ? std::endian::little : std::endian::big;
        bytes.remove_prefix(2);
    }
    std::string text;
    for (std::size_t at = 0; at + 2 <= bytes.size(); at += 2) {
        char32_t character = unitAt(bytes, at, 2, order);
        if (character >= 0xD800 && character < 0xDC00 && at + 4 <= bytes.size()) {
            const char32_t low = unitAt(bytes, at + 2, 2, order);
            if (low >= 0xDC00 && low < 0xE000) {
                character = 0x10000 + ((character - 0xD800) << 10U) + (low - 0xDC00);
                at += 2;
            }
        }
        appendUtf8(text, character);
    }
    return text;
}

TextEncoding encodingOf(std::string_view start) {
    if (start.starts_with("\xFF\xFE\0\0"sv) || start.starts_with("\0\0\xFE\xFF"sv)) {
        return {4, start[0] == 0 ? std::endian::big : std::endian::little, 4};
    }
    for (const auto& [mark, order] :
         {std::pair{"\xFF\xFE", std::endian::little}, std::pair{"\xFE\xFF", std::endian::big}}) {
        if (start.starts_with(mark) || looksLikeUtf16(start, order)) {
            return {2, order, start.starts_with(mark) ? 2U : 0U};
        }
    }
    TextEncoding encoding;
    while (start.substr(encoding.markBytes).starts_with(utf8Mark)) {
        encoding.markBytes += utf8Mark.size();
    }
    return encoding;
}

std::string decodeAs(TextEncoding encoding, std::string_view bytes) {
    if (encoding.unitBytes == 1) {
        return repairUtf8(bytes);
    }
    return encoding.unitBytes == 2 ? fromUtf16(bytes, encoding.order)
                                   : fromUtf32(bytes, encoding.order);
}

std::size_t decodableBytes(TextEncoding encoding, std::string_view bytes) {
    if (encoding.unitBytes == 1) {
        while (!bytes.empty() && !isAsciiByte(bytes.back())) {
            bytes.remove_suffix(1);
        }
        return bytes.size();
    }
    const std::size_t whole = bytes.size() - bytes.size() % encoding.unitBytes;
    const bool endsInHalfAPair = encoding.unitBytes == 2 && whole > 0 &&
                                 (unitAt(bytes, whole - 2, 2, encoding.order) & 0xFC00U) == 0xD800;
    return whole - (endsInHalfAPair ? 2 : 0);
}

std::string decodeText(std::string_view bytes) {
    const TextEncoding encoding = encodingOf(bytes);
    return decodeAs(encoding, bytes.substr(encoding.markBytes));
}

} // namespace sonomorph::text
