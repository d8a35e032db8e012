#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sonomorph::db {

/// The part of a search text that some sounds match, when none matches all of it.
struct PartialMatch {
    std::string text;
    std::vector<std::string> dropped; ///< as typed
    std::size_t sounds = 0;           ///< that match the query with this text
};

/// Spelling corrections, partial matches and completions for a query's text.
struct TextAdvice {
    std::string corrected; ///< the whole text without its likely typos; mostly empty
    /// Only if the query itself matches nothing. Under `Query::allowsPartial` the hits are these.
    std::optional<PartialMatch> partial;
    /// What may take the place of the text's `openTermOf`: `category:` or `category:doors`.
    std::vector<std::string> completions;
};

} // namespace sonomorph::db
