#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::text {

struct SearchTerm {
    std::string text;      ///< as typed; has at least one token
    bool isPhrase = false; ///< whole words in this order, rather than the beginnings of words

    bool operator==(const SearchTerm&) const = default;
};

/// What was typed into a search box. A sound matches if it has every term of any alternative, or
/// if there is no alternative, and has none of the excluded terms.
struct SearchText {
    std::vector<std::vector<SearchTerm>> alternatives;
    std::vector<SearchTerm> excluded;

    bool empty() const { return alternatives.empty() && excluded.empty(); }
    bool operator==(const SearchText&) const = default;
};

/// A space is "and", a comma "or", a minus in front "not", and quotes make a phrase. Nothing is an
/// error: an open quote closes at the end, and stray signs count for nothing. Reads the first
/// 1,000 characters.
SearchText parseSearchText(std::string_view text);

/// Expressions for MATCH on text from `indexText`, in which all that was typed is quoted.
/// FTS5 cannot say "all but", so at most one of them is set; none for an empty search.
struct FtsExpressions {
    std::string wanted;   ///< the rows that match
    std::string unwanted; ///< the rows that do not, when the search only excludes
};

/// Gives other texts, each of which also satisfies a term if all its words are there.
using Synonyms = std::function<std::vector<std::string>(std::string_view term)>;

/// A whole word counts for more in bm25() than a longer one that begins with it.
/// Phrases and excluded terms take no synonyms.
FtsExpressions toFts(const SearchText& search, const Synonyms& synonyms = {});

} // namespace sonomorph::text
