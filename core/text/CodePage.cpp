#include "core/text/CodePage.h"

#include "core/text/Encoding.h"

#include <iconv.h>
#include <uchardet.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <vector>

namespace sonomorph::text {
namespace {

/// The first and last code of a run of two-byte characters.
using CodeRange = std::pair<unsigned, unsigned>;

struct KnownPage {
    int number;
    std::string_view detectorNames;    ///< what uchardet calls it or its like, between spaces
    std::array<CodeRange, 3> common{}; ///< of a two-byte page: its signs and everyday characters

    bool isLatin() const { return number == 1250 || number == 1254 || number == 1257; }
};

/// Where several read well and uchardet names none of them, the first is taken.
constexpr auto knownPages = std::to_array<KnownPage>({
    {932, " SHIFT_JIS ", {{{0x8140, 0x8396}, {0x889F, 0x9872}}}},
    {1251, " WINDOWS-1251 MAC-CYRILLIC "},
    {949, " UHC EUC-KR ", {{{0xA1A1, 0xA1FE}, {0xB0A1, 0xC8FE}}}},
    {936, " GB18030 ", {{{0xA1A1, 0xA1FE}, {0xA3A1, 0xA3FE}, {0xB0A1, 0xD7F9}}}},
    {950, " BIG5 ", {{{0xA140, 0xA1FE}, {0xA440, 0xC67E}}}},
    {1250, " WINDOWS-1250 ISO-8859-2 "},
    {1253, " WINDOWS-1253 ISO-8859-7 "},
    {1254, " ISO-8859-9 ISO-8859-3 "},
    {1255, " WINDOWS-1255 ISO-8859-8 "},
    {1256, " WINDOWS-1256 "},
    {874, " TIS-620 ISO-8859-11 "},
    {1257, " WINDOWS-1257 ISO-8859-13 "},
    {51932, " EUC-JP ", {{{0xA1A1, 0xA5F6}, {0xB0A1, 0xCFD3}}}},
    {10000, ""},
});

std::string iconvName(int page) {
    switch (page) {
    case 10000:
        return "MACINTOSH";
    case 20866:
        return "KOI8-R";
    case 20932:
    case 51932:
        return "EUC-JP";
    default:
        return page > 28590 && page < 28606 ? "ISO-8859-" + std::to_string(page - 28590)
                                            : "CP" + std::to_string(page);
    }
}

/// With a space at either end.
std::string detectedName(std::string_view bytes) {
    const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    return ' ' + std::string(uchardet_get_charset(detector.get())) + ' ';
}

struct Glyph {
    char32_t code = ' ';
    utf8proc_category_t category = UTF8PROC_CATEGORY_ZS;

    bool isAscii() const { return code < 0x80; }
    bool isCapital() const { return category == UTF8PROC_CATEGORY_LU; }
    bool isSmall() const {
        return category == UTF8PROC_CATEGORY_LL && code != U'ß' && code != U'µ';
    }
    bool isLetter() const {
        return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_MC;
    }
    bool isOtherScript() const { return isLetter() && code >= 0x370; }
    bool isWestern() const { return !isAscii() && !isOtherScript(); }
    bool isAmong(std::u32string_view set) const { return set.find(code) != std::string::npos; }
};

/// Whether a character past ASCII would hardly stand between these two in any language.
bool isOutOfPlace(const Glyph& before, const Glyph& glyph, const Glyph& after) {
    if (glyph.isAmong(U"ƒˆˇ") ||
        (glyph.isAmong(U"¼½¾³") && (after.isLetter() || !before.isAscii()))) {
        return true;
    }
    if (!glyph.isLetter()) {
        const bool isWithinWord = before.isLetter() && after.isLetter();
        return !glyph.isAmong(U"’‘´–—…·×\u00A0\u00AD") &&
               (isWithinWord || !glyph.isAmong(U"“”„«»•°©®™¡¿€£¥§№½¼¾²³±،؛؟"));
    }
    if (glyph.isOtherScript() &&
        ((before.isAscii() && before.isLetter()) || (after.isAscii() && after.isLetter()))) {
        return true;
    }
    return glyph.isCapital() && (before.isSmall() || (before.isCapital() && after.isSmall()));
}

int oddSpellings(std::string_view text) {
    std::vector<Glyph> glyphs(1);
    for (const char32_t code : toCharacters(text)) {
        glyphs.push_back({code, utf8proc_category(static_cast<utf8proc_int32_t>(code))});
    }
    glyphs.emplace_back();
    int count = 0;
    int run = 0;
    for (std::size_t at = 1; at + 1 < glyphs.size(); ++at) {
        const Glyph& glyph = glyphs[at];
        run = glyph.isWestern() ? run + 1 : 0;
        // Accents and signs come in small numbers, among plain letters.
        const bool isWholeWord = run >= 2 && glyph.isLetter() && !glyphs[at + 1].isLetter() &&
                                 !glyphs[at - static_cast<std::size_t>(run)].isLetter();
        if (run >= 4 || isWholeWord ||
            (!glyph.isAscii() && isOutOfPlace(glyphs[at - 1], glyph, glyphs[at + 1]))) {
            ++count;
        }
    }
    return count;
}

int rareCharacters(std::string_view bytes, const KnownPage& page) {
    const auto byteAt = [bytes](std::size_t at) -> unsigned {
        return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
    };
    const auto isSmallLetter = [](unsigned byte) { return byte >= 'a' && byte <= 'z'; };
    const bool hasLowTrails = page.number == 932 || page.number == 950;
    int count = 0;
    bool followsLetter = false;
    for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
        if (byteAt(at) < 0x80) {
            followsLetter = isSmallLetter(byteAt(at));
            continue;
        }
        const unsigned trail = byteAt(at + 1);
        const unsigned code = byteAt(at) << 8U | trail;
        const bool isCommon = trail >= (hasLowTrails ? 0x40U : 0xA1U) &&
                              std::ranges::any_of(page.common, [code](const CodeRange& range) {
                                  return code >= range.first && code <= range.second;
                              });
        // An accent and the letter after it, within a word, may also make a common character.
        const bool isWithinWord = trail < 0x80 && (followsLetter || isSmallLetter(byteAt(at + 2)));
        count += isCommon && !isWithinWord ? 0 : 1;
        followsLetter = false;
        ++at;
    }
    return count;
}

int odditiesIn(std::string_view bytes, const KnownPage& page) {
    const std::string text = fromCodePage(bytes, page.number);
    return page.common.front().first == 0
               ? oddSpellings(text)
               : rareCharacters(bytes, page) + (text.find("\uFFFD") != std::string::npos ? 1 : 0);
}

} // namespace

std::string fromCodePage(std::string_view bytes, int page) {
    if (page == westernCodePage) {
        return repairUtf8(bytes);
    }
    iconv_t opened = iconv_open("UTF-8", iconvName(page).c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        return repairUtf8(bytes);
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string input(bytes);
    std::string text(4 * input.size() + 4, 0);
    char* from = input.data();
    char* to = text.data();
    std::size_t left = input.size();
    std::size_t room = text.size();
    // Any other failure is a last character that was cut off.
    while (iconv(opened, &from, &left, &to, &room) == SIZE_MAX && errno == EILSEQ && left > 0 &&
           room >= 3) {
        to = std::ranges::copy(std::string_view("\uFFFD"), to).out;
        room -= 3;
        ++from;
        --left;
    }
    iconv(opened, nullptr, nullptr, &to, &room);
    text.resize(text.size() - room);
    return repairUtf8(text);
}

int guessCodePage(std::string_view bytes) {
    constexpr std::size_t mostSampleBytes = 2000;
    // Only the lines and the elements with such bytes tell anything.
    std::string sample;
    while (!bytes.empty() && sample.size() < mostSampleBytes) {
        const std::string_view piece = bytes.substr(0, bytes.find_first_of("\n<>"));
        if (!isUtf8(piece)) {
            sample.append(sample.empty() ? "" : "\n").append(piece.substr(0, mostSampleBytes));
        }
        bytes.remove_prefix(std::min(piece.size() + 1, bytes.size()));
    }
    std::string western;
    for (const char& byte : sample) {
        western += repairUtf8({&byte, 1});
    }
    // UTF-8 with a stray byte reads well when it is repaired, or at least hardly grows.
    const std::string repaired = repairUtf8(sample);
    const auto highBytes = static_cast<std::size_t>(
        std::ranges::count_if(sample, [](unsigned char byte) { return byte >= 0x80; }));
    if (sample.empty() || (repaired != western && oddSpellings(repaired) == 0) ||
        (highBytes >= 16 && 8 * repaired.size() <= 8 * sample.size() + highBytes)) {
        return westernCodePage;
    }
    const std::string detected = detectedName(sample);
    const int westernOddities = oddSpellings(western);
    int best = westernCodePage;
    int fewest = 2 * westernOddities;
    for (const KnownPage& page : knownPages) {
        const bool isDetected = page.detectorNames.find(detected) != std::string_view::npos;
        // Text that reads well as Western can only be its like, with other accents. uchardet is
        // sure of that also where it has too few to tell.
        const bool isLikeWestern = isDetected && page.isLatin() && highBytes >= 4;
        if (westernOddities == 0 && !isLikeWestern) {
            continue;
        }
        const int oddities = odditiesIn(sample, page);
        const int score = 2 * oddities - (isDetected ? 1 : 0);
        if (score < fewest && 3 * oddities <= westernOddities) {
            best = page.number;
            fewest = score;
        }
    }
    return best;
}

} // namespace sonomorph::text
