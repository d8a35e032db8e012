#include "core/base/text/SearchText.h"

#include "core/base/text/Ascii.h"
#include "core/base/text/Encoding.h"
#include "core/base/text/Join.h"
#include "core/base/text/Words.h"

#include <algorithm>

namespace sonomorph::text {
namespace {

constexpr std::size_t mostCharacters = 1000;
constexpr std::size_t longestFieldName = 64;

// Besides ASCII, what smart punctuation and East Asian keyboards give for the same keys.
constexpr std::u32string_view spaces = U" \t\r\n\u00A0\u202F\u3000";
constexpr std::u32string_view commas = U",，、";
constexpr std::u32string_view quotes = U"\"“”„«»＂「」";
constexpr std::u32string_view minuses = U"-−–－";

bool isAny(char32_t character, std::u32string_view set) {
    return set.find(character) != std::string::npos;
}

/// Takes the word or phrase that `rest` starts with.
SearchTerm takeTerm(std::u32string_view& rest) {
    SearchTerm term{{}, isAny(rest.front(), quotes)};
    rest.remove_prefix(term.isPhrase ? 1 : 0);
    while (!rest.empty() && !isAny(rest.front(), quotes) &&
           (term.isPhrase || (!isAny(rest.front(), spaces) && !isAny(rest.front(), commas)))) {
        appendUtf8(term.text, rest.front());
        rest.remove_prefix(1);
    }
    if (term.isPhrase) {
        // A phrase without its closing quote is still being typed, so partial words match.
        term.isPhrase = !rest.empty();
        rest.remove_prefix(rest.empty() ? 0 : 1);
    }
    return term;
}

/// Takes the name and colon that `rest` starts with, if they are a field's.
std::string takeField(std::u32string_view& rest, const IsField& isField) {
    const std::size_t colon = rest.substr(0, longestFieldName + 1).find(U':');
    std::string name;
    for (const char32_t character : rest.substr(0, colon == std::string::npos ? 0 : colon)) {
        if (isAny(character, spaces) || isAny(character, commas) || isAny(character, quotes)) {
            return {};
        }
        appendUtf8(name, character);
    }
    const std::vector<Token> tokens = tokenise(name);
    if (tokens.empty() || isDigit(name.front()) || (isField && !isField(name))) {
        return {};
    }
    rest.remove_prefix(colon + 1);
    return name;
}

} // namespace

SearchText parseSearchText(std::string_view text, const IsField& isField) {
    const std::u32string characters = toCharacters(text.substr(0, 4 * mostCharacters));
    std::u32string_view rest = std::u32string_view(characters).substr(0, mostCharacters);
    SearchText search{{{}}, {}};
    bool isExcluded = false;
    while (!rest.empty()) {
        const char32_t next = rest.front();
        if (isAny(next, spaces) || isAny(next, commas) || isAny(next, minuses)) {
            if (isAny(next, commas)) {
                search.alternatives.emplace_back();
            }
            isExcluded = isAny(next, minuses);
            rest.remove_prefix(1);
            continue;
        }
        std::string field = takeField(rest, isField);
        SearchTerm term = rest.empty() ? SearchTerm() : takeTerm(rest);
        term.field = std::move(field);
        if (!tokenise(term.text).empty()) {
            (isExcluded ? search.excluded : search.alternatives.back()).push_back(std::move(term));
        }
        isExcluded = false;
    }
    std::erase(search.alternatives, std::vector<SearchTerm>());
    return search;
}

std::string toText(const SearchTerm& term) {
    const std::string field = term.field.empty() ? "" : term.field + ':';
    // Words after an unclosed quote are joined by underscores, so that they stay one term.
    std::string words;
    for (const char32_t character : toCharacters(term.text)) {
        appendUtf8(words, isAny(character, spaces) || isAny(character, commas) ? U'_' : character);
    }
    return field + (term.isPhrase ? '"' + term.text + '"' : words);
}

std::string toText(const SearchText& search) {
    std::vector<std::string> alternatives;
    for (const std::vector<SearchTerm>& terms : search.alternatives) {
        std::vector<std::string> texts(terms.size());
        std::ranges::transform(terms, texts.begin(),
                               [](const SearchTerm& term) { return toText(term); });
        if (!texts.empty()) {
            alternatives.push_back(joinWith(texts, " "));
        }
    }
    std::string text = joinWith(alternatives, ", ");
    for (const SearchTerm& term : search.excluded) {
        text.append(text.empty() ? "-" : " -").append(toText(term));
    }
    return text;
}

OpenTerm openTermOf(std::string_view text) {
    const bool isInQuotes = std::ranges::count(text, '"') % 2 == 1;
    const std::size_t quote = isInQuotes ? text.rfind('"') : text.size();
    // Without a match `find_last_of` gives npos, and adding 1 wraps that around to 0.
    const std::size_t start = std::min(
        text.find_first_not_of('-', text.substr(0, quote).find_last_of(" ,\"") + 1), text.size());
    const std::size_t colon = text.substr(0, quote).find(':', start);
    const bool hasField = colon != std::string_view::npos;
    const std::size_t afterField = hasField ? colon + 1 : start;
    return {start, text.substr(start, hasField ? colon - start : 0),
            text.substr(isInQuotes ? quote + 1 : afterField)};
}

} // namespace sonomorph::text
