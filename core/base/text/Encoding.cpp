#include "core/base/text/Encoding.h"

#include <iconv.h>
#include <uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <map>
#include <memory>

namespace sonomorph::text {
namespace {

constexpr std::string_view western = "Windows-1252";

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

/// Decodes the first character and returns its length in bytes; less than 1 if it is not UTF-8.
utf8proc_ssize_t readCharacter(std::string_view bytes, utf8proc_int32_t& character) {
    return utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(bytes.data()),
                            std::ssize(bytes), &character);
}

template <class Visit>
void forEachCharacter(std::string_view bytes, Visit visit) {
    bool seemsUtf8 = false;
    while (!bytes.empty()) {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length = readCharacter(bytes, character);
        if (length < 1 && seemsUtf8 && isCutOff(bytes)) {
            return;
        }
        seemsUtf8 = length > 1 || (seemsUtf8 && length == 1);
        visit(length > 0 ? static_cast<char32_t>(character)
                         : fromWindows1252(static_cast<unsigned char>(bytes.front())));
        bytes.remove_prefix(length > 0 ? static_cast<std::size_t>(length) : 1);
    }
}

/// The offset of the first byte that is not valid UTF-8, or `npos`.
std::size_t findNonUtf8(std::string_view bytes) {
    bool hasMultibyte = false;
    for (std::size_t at = 0; at < bytes.size();) {
        utf8proc_int32_t character = 0;
        const utf8proc_ssize_t length = readCharacter(bytes.substr(at), character);
        if (length < 1) {
            return hasMultibyte && isCutOff(bytes.substr(at)) ? std::string_view::npos : at;
        }
        hasMultibyte = hasMultibyte || length > 1;
        at += static_cast<std::size_t>(length);
    }
    return std::string_view::npos;
}

} // namespace

std::u32string toCharacters(std::string_view bytes) {
    std::u32string characters;
    characters.reserve(bytes.size());
    forEachCharacter(bytes, [&characters](char32_t character) { characters += character; });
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
    if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
        return std::string(bytes);
    }
    std::string text;
    text.reserve(bytes.size());
    forEachCharacter(bytes, [&text](char32_t character) { appendUtf8(text, character); });
    return text;
}

bool isUtf8(std::string_view bytes) {
    return findNonUtf8(bytes) == std::string_view::npos;
}

std::string toUtf8(std::string_view bytes, const std::string& encoding) {
    if (encoding == "UTF-8" || encoding == western) {
        return repairUtf8(bytes);
    }
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        return repairUtf8(bytes);
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    const std::size_t wideUnit = encoding.starts_with("UTF-32") ? 4 : 2;
    const std::size_t unit = encoding.starts_with("UTF-") ? wideUnit : 1;
    char* from = const_cast<char*>(bytes.data()); // iconv does not write to it
    std::size_t left = bytes.size();
    std::string text;
    for (int error = E2BIG; error == E2BIG || error == EILSEQ;) {
        std::array<char, 1024> block{};
        char* to = block.data();
        std::size_t room = block.size();
        // Any other error is a last character that was cut off.
        error = iconv(opened, &from, &left, &to, &room) == SIZE_MAX ? errno : 0;
        if (error == 0) {
            iconv(opened, nullptr, nullptr, &to, &room); // flushes a letter held back
        }
        text.append(block.data(), to);
        if (error == EILSEQ) {
            text += "\uFFFD";
            from += std::min(unit, left);
            left -= std::min(unit, left);
        }
    }
    return repairUtf8(text);
}

std::string fromUtf16(std::string_view bytes, std::endian order) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return toUtf8(bytes, "UTF-16");
    }
    return toUtf8(bytes, order == std::endian::big ? "UTF-16BE" : "UTF-16LE");
}

std::string encodingOfCodePage(int page) {
    const std::map<int, std::string_view> named{{1252, western},
                                                {10000, "MACINTOSH"},
                                                {20866, "KOI8-R"},
                                                {20932, "EUC-JP"},
                                                {51932, "EUC-JP"}};
    if (named.contains(page)) {
        return std::string(named.at(page));
    }
    return page > 28590 && page < 28606 ? "ISO-8859-" + std::to_string(page - 28590)
                                        : "CP" + std::to_string(page);
}

std::string detectEncoding(std::string_view bytes) {
    constexpr std::size_t sampleBytes = 1 << 16;
    const std::size_t first = findNonUtf8(bytes);
    if (first == std::string_view::npos) {
        return "UTF-8";
    }
    const std::string_view sample =
        bytes.substr(first - std::min(first, sampleBytes / 2), sampleBytes);
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), sample.data(), sample.size());
    uchardet_data_end(detector.get());
    const std::string name = uchardet_get_charset(detector.get());

    // Spreadsheets and editors write Windows code pages, but uchardet often names a subset of one.
    // It also mistakes Western text with few accents for other Latin code pages.
    const std::map<std::string_view, std::string_view> written{
        {"SHIFT_JIS", "CP932"},     {"EUC-KR", "CP949"},
        {"BIG5", "CP950"},          {"TIS-620", "CP874"},
        {"ISO-8859-7", "CP1253"},   {"ISO-8859-9", "CP1254"},
        {"MAC-CYRILLIC", "CP1251"}, {"", western},
        {"WINDOWS-1252", western},  {"ASCII", western},
        {"ISO-8859-1", western},    {"ISO-8859-3", western},
        {"ISO-8859-4", western},    {"ISO-8859-10", western},
        {"ISO-8859-13", western},   {"ISO-8859-15", western},
        {"ISO-8859-16", western},   {"IBM852", western},
        {"IBM865", western},        {"MAC-CENTRALEUROPE", western},
        {"VISCII", western},        {"WINDOWS-1258", western}};
    return written.contains(name) ? std::string(written.at(name)) : name;
}

std::string decodeText(std::string_view bytes) {
    constexpr std::string_view mark = "\uFEFF";
    std::string text = toUtf8(bytes, detectEncoding(bytes));
    std::size_t start = 0;
    while (std::string_view(text).substr(start).starts_with(mark)) {
        start += mark.size();
    }
    text.erase(0, start);
    return text;
}

std::string encodingWarning(std::string_view bytes) {
    const std::string encoding = detectEncoding(bytes);
    return encoding.starts_with("UTF-") ? ""
                                        : "the file is not in Unicode, and was read as " +
                                              encoding + "; if names look wrong, save it as UTF-8";
}

} // namespace sonomorph::text
