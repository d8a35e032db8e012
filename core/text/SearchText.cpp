#include "core/text/SearchText.h"

#include "core/text/Encoding.h"
#include "core/text/Words.h"

#include <algorithm>
#include <span>

namespace sonomorph::text {
namespace {

constexpr std::size_t mostCharacters = 1000;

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
        // A phrase that is still being typed is not yet one of whole words.
        term.isPhrase = !rest.empty();
        rest.remove_prefix(rest.empty() ? 0 : 1);
    }
    return term;
}

/// Joins the distinct parts by an operator of FTS5.
std::string combined(const std::vector<std::string>& parts, std::string_view operation) {
    std::string text;
    for (auto part = parts.begin(); part != parts.end(); ++part) {
        if (std::find(parts.begin(), part, *part) == part) {
            text.append(text.empty() ? "" : operation).append(*part);
        }
    }
    return parts.empty() || text == parts.front() ? text : '(' + text + ')';
}

/// Tokens hold no quotes or other ASCII signs, so nothing needs escaping.
std::string quoted(std::span<const Token> tokens, std::string_view between) {
    std::string text;
    for (const Token& token : tokens) {
        text.append(text.empty() ? "" : between).append(token.text);
    }
    return '"' + text + '"';
}

/// The tokens in a row or, as `indexText` also stores them, written as one.
std::vector<std::string> spellings(std::span<const Token> tokens, std::string_view suffix) {
    std::vector<std::string> all{quoted(tokens, " ").append(suffix)};
    if (tokens.size() > 1 && std::ranges::any_of(tokens, &Token::isLetters)) {
        all.push_back(quoted(tokens, "").append(suffix));
    }
    return all;
}

/// Every word of the text, in any order; those of `glass-break` or `door_slam` count singly.
std::string allWords(std::string_view text, const std::vector<std::string_view>& suffixes) {
    const std::vector<Token> tokens = tokenise(text);
    std::vector<std::string> words;
    for (auto first = tokens.begin(); first != tokens.end();) {
        const auto end = std::find_if(first + 1, tokens.end(), [](const Token& token) {
            return token.joint != Token::Joint::Direct;
        });
        std::vector<std::string> forms;
        for (const std::string_view suffix : suffixes) {
            std::ranges::move(spellings({first, end}, suffix), std::back_inserter(forms));
        }
        words.push_back(combined(forms, " OR "));
        first = end;
    }
    std::string apart = combined(words, " AND ");
    if (words.size() < 2) {
        return apart;
    }
    return combined({apart, quoted(tokens, "").append(suffixes.back())}, " OR ");
}

std::string expressionFor(const SearchTerm& term, const Synonyms& synonyms) {
    if (term.isPhrase) {
        return combined(spellings(tokenise(term.text), ""), " OR ");
    }
    std::vector<std::string> forms{allWords(term.text, {"", "*"})};
    if (synonyms) {
        for (const std::string& other : synonyms(term.text)) {
            forms.push_back(allWords(other, {""}));
        }
        std::erase(forms, "");
    }
    return combined(forms, " OR ");
}

std::string expressionFor(const std::vector<SearchTerm>& terms, std::string_view operation,
                          const Synonyms& synonyms) {
    std::vector<std::string> parts(terms.size());
    std::ranges::transform(terms, parts.begin(),
                           [&](const SearchTerm& term) { return expressionFor(term, synonyms); });
    return combined(parts, operation);
}

} // namespace

SearchText parseSearchText(std::string_view text) {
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
        SearchTerm term = takeTerm(rest);
        if (!tokenise(term.text).empty()) {
            (isExcluded ? search.excluded : search.alternatives.back()).push_back(std::move(term));
        }
        isExcluded = false;
    }
    std::erase(search.alternatives, std::vector<SearchTerm>());
    return search;
}

FtsExpressions toFts(const SearchText& search, const Synonyms& synonyms) {
    std::vector<std::string> alternatives(search.alternatives.size());
    std::ranges::transform(search.alternatives, alternatives.begin(),
                           [&](const std::vector<SearchTerm>& terms) {
                               return expressionFor(terms, " AND ", synonyms);
                           });
    const std::string wanted = combined(alternatives, " OR ");
    const std::string unwanted = expressionFor(search.excluded, " OR ", {});
    if (wanted.empty() || unwanted.empty()) {
        return {wanted, unwanted};
    }
    return {wanted + " NOT " + unwanted, {}};
}

} // namespace sonomorph::text
