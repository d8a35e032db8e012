#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace sonomorph::text {

struct SearchTerm {
    std::string text;      ///< as typed; has at least one token
    bool isPhrase = false; ///< exactly these whole words in this order
    std::string field;     ///< as typed before a colon; empty for a term that may be anywhere

    bool isPlain() const { return !isPhrase && field.empty(); }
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

/// Whether a name before a colon is that of a field.
using IsField = std::function<bool(std::string_view name)>;

/// A space is "and", a comma "or", a leading minus "not", quotes make a phrase, and `FIELD:` in
/// front says where to look. Parsing never fails: an open quote closes at the end, and stray signs
/// and empty fields are ignored. Reads the first 1,000 characters. Without `isField`, every name
/// that begins with a letter is a field.
SearchText parseSearchText(std::string_view text, const IsField& isField = {});

/// Text that parses back to the same search.
std::string toText(const SearchTerm& term);
std::string toText(const SearchText& search);

/// The last term of a text, which is still being typed.
struct OpenTerm {
    std::size_t start = 0; ///< in bytes, after any minus
    std::string_view field;
    std::string_view text; ///< without its opening quote
};
OpenTerm openTermOf(std::string_view text);

} // namespace sonomorph::text
