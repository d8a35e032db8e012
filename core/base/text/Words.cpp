#include "core/base/text/Words.h"

#include "core/base/text/Encoding.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <span>

namespace sonomorph::text {
namespace {

enum class Kind { Gap, Hyphen, Upper, Lower, Digit, Single, Mark };

struct Range {
    char32_t first;
    char32_t last;
};

bool isIn(char32_t character, std::span<const Range> ranges) {
    return std::ranges::any_of(ranges, [character](const Range& range) {
        return character >= range.first && character <= range.last;
    });
}

/// Thai and Lao, Burmese, Khmer, kana and Han, Hangul, and the rarer Han.
constexpr std::array<Range, 7> unspacedScripts{{{0x0E00, 0x0EFF},
                                                {0x1000, 0x109F},
                                                {0x1780, 0x17FF},
                                                {0x2E80, 0x9FFF},
                                                {0xAC00, 0xD7FF},
                                                {0xF900, 0xFAFF},
                                                {0x20000, 0x3FFFF}}};

/// Accents, and the vowel points of Hebrew and Arabic. Other scripts' marks are part of a letter.
constexpr std::array<Range, 5> accents{
    {{0x0300, 0x036F}, {0x0591, 0x05C7}, {0x064B, 0x065F}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}}};

/// NFKC without invisible characters. This also unifies half-width kana and ligatures.
std::u32string normalised(std::string_view bytes) {
    if (std::ranges::all_of(bytes, [](unsigned char byte) { return byte < 0x80; })) {
        return {bytes.begin(), bytes.end()};
    }
    // Ordering combining marks takes quadratic time, and no script has more than a few in a row.
    constexpr int mostMarks = 30;
    std::string text;
    int marks = 0;
    for (const char32_t character : toCharacters(bytes)) {
        const bool isMark =
            utf8proc_get_property(static_cast<utf8proc_int32_t>(character))->combining_class != 0;
        marks = isMark ? marks + 1 : 0;
        if (marks <= mostMarks) {
            appendUtf8(text, character == U'™' ? U' ' : character);
        }
    }
    utf8proc_uint8_t* mapped = nullptr;
    const utf8proc_ssize_t length = utf8proc_map(
        reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &mapped,
        static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE));
    const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(mapped, std::free);
    if (length < 0) {
        throw std::bad_alloc();
    }
    return toCharacters({reinterpret_cast<const char*>(mapped), static_cast<std::size_t>(length)});
}

Kind kindOf(char32_t character) {
    if (std::u32string_view(U"-'’‐").find(character) != std::string::npos) {
        return Kind::Hyphen;
    }
    switch (utf8proc_category(static_cast<utf8proc_int32_t>(character))) {
    case UTF8PROC_CATEGORY_LU:
    case UTF8PROC_CATEGORY_LT:
        return Kind::Upper;
    case UTF8PROC_CATEGORY_LL:
        return Kind::Lower;
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_LO:
    case UTF8PROC_CATEGORY_NL:
        return isIn(character, unspacedScripts) ? Kind::Single : Kind::Lower;
    case UTF8PROC_CATEGORY_ND:
        return Kind::Digit;
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_MC:
        return Kind::Mark;
    case UTF8PROC_CATEGORY_SO: // pictographs
        return character >= 0x2600 && character != 0xFFFD ? Kind::Single : Kind::Gap;
    default:
        return Kind::Gap;
    }
}

/// Appends a letter without accents. Also folds strokes and ligatures that Unicode keeps.
void appendPlain(std::string& text, char32_t letter) {
    constexpr std::u32string_view letters = U"æœøłđðþıħ";
    constexpr std::array<std::string_view, letters.size()> plain{"ae", "oe", "o", "l", "d",
                                                                 "d",  "th", "i", "h"};
    if (const std::size_t index = letters.find(letter); index != std::string::npos) {
        text += plain[index];
    } else if (!isIn(letter, accents)) {
        appendUtf8(text, letter);
    }
}

void appendFolded(std::string& text, char32_t character, Kind kind) {
    if (character < 0x80) {
        text += static_cast<char>(kind == Kind::Upper ? character - 'A' + 'a' : character);
    } else if (kind == Kind::Single) {
        const bool isKatakana = character >= U'ァ' && character <= U'ヶ';
        appendUtf8(text, isKatakana ? character - U'ァ' + U'ぁ' : character);
    } else if (!isIn(character, accents)) {
        std::array<utf8proc_int32_t, 16> parts{};
        const utf8proc_ssize_t count = utf8proc_decompose_char(
            static_cast<utf8proc_int32_t>(character), parts.data(), parts.size(),
            static_cast<utf8proc_option_t>(UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD), nullptr);
        for (utf8proc_ssize_t index = 0; index < std::min(count, std::ssize(parts)); ++index) {
            appendPlain(text, static_cast<char32_t>(parts[static_cast<std::size_t>(index)]));
        }
    }
}

/// A capital starts a token if it follows or precedes a small letter: DOOR|Wood|Creak.
bool continuesToken(Kind previous, Kind kind, Kind next) {
    if (kind == Kind::Upper) {
        return previous == Kind::Upper && next != Kind::Lower;
    }
    if (kind == Kind::Lower) {
        return previous == Kind::Upper || previous == Kind::Lower;
    }
    return kind == Kind::Digit && previous == Kind::Digit;
}

Token::Joint jointAfter(Kind previous) {
    if (previous == Kind::Gap) {
        return Token::Joint::Gap;
    }
    return previous == Kind::Hyphen ? Token::Joint::Hyphen : Token::Joint::Direct;
}

bool isNoteLetter(std::string_view token) {
    return token.size() == 1 && token[0] >= 'a' && token[0] <= 'g';
}

std::string spaced(const std::vector<Token>& tokens) {
    std::string text;
    for (const Token& token : tokens) {
        text.append(text.empty() ? "" : " ").append(token.text);
    }
    return text;
}

/// Appends each pair of neighbouring tokens as one word, and all of them if there are over two.
void appendCompounds(std::string& text, std::span<const Token> word) {
    std::string whole = word[0].text;
    bool hasPair = false;
    for (std::size_t index = 1; index < word.size(); ++index) {
        whole += word[index].text;
        if (word[index - 1].isLetters && word[index].isLetters) {
            text.append(" ").append(word[index - 1].text).append(word[index].text);
            hasPair = true;
        }
    }
    if (hasPair && word.size() > 2) {
        text.append(" ").append(whole);
    }
}

} // namespace

std::vector<Token> tokenise(std::string_view text) {
    const std::u32string characters = normalised(text);
    std::vector<Kind> kinds(characters.size() + 1, Kind::Gap);
    std::ranges::transform(characters, kinds.begin(), kindOf);
    std::vector<Token> tokens;
    Kind previous = Kind::Gap;
    for (std::size_t index = 0; index < characters.size(); ++index) {
        const Kind kind = kinds[index];
        const bool isInWord = previous != Kind::Gap && previous != Kind::Hyphen;
        const bool isSharp = characters[index] == U'#' || characters[index] == U'♯';
        if (isSharp && isInWord && isNoteLetter(tokens.back().text)) {
            tokens.push_back({std::string(sharpSign), Token::Joint::Direct});
            previous = Kind::Single;
        } else if (kind == Kind::Gap || kind == Kind::Hyphen) {
            previous = isInWord ? kind : Kind::Gap;
        } else if (kind != Kind::Mark) {
            if (!continuesToken(previous, kind, kinds[index + 1])) {
                tokens.push_back(
                    {{}, jointAfter(previous), kind == Kind::Upper || kind == Kind::Lower});
            }
            appendFolded(tokens.back().text, characters[index], kind);
            previous = kind;
        } else if (isInWord) {
            appendFolded(tokens.back().text, characters[index], kind);
        }
    }
    return tokens;
}

std::string searchKey(std::string_view text) {
    return spaced(tokenise(text));
}

std::string indexText(std::string_view text) {
    const std::vector<Token> tokens = tokenise(text);
    std::string result = spaced(tokens);
    for (auto first = tokens.begin(); first != tokens.end();) {
        const auto end =
            std::ranges::find(first + 1, tokens.end(), Token::Joint::Gap, &Token::joint);
        appendCompounds(result, {first, end});
        first = end;
    }
    return result;
}

} // namespace sonomorph::text
