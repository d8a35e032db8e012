#pragma once

#include "core/media/metadata/Thesaurus.h"
#include "db/search/query/Query.h"
#include "db/search/query/TextAdvice.h"
#include "db/search/words/FieldMatcher.h"

namespace sonomorph::db {

/// Whether a relevance is that of a sound that has only a synonym of some word.
constexpr bool isBySynonym(float relevance) {
    return relevance > 0 && relevance <= 0.5F;
}

/// Looks up a query's text. It remembers the answer for the clicks that follow it, and each term's
/// for the keys that do. It serves one library and its index, in the transaction of their refresh.
class TextMatcher {
public:
    /// For each slot: 0 if it does not match, and up to 1 for the best match. What has the words as
    /// typed is above a half, and what has only synonyms is not. Empty if the text has no words.
    const std::vector<float>& relevance(Database& database, SoundIndex& index, const Query& query);

    /// Its partial match is of the text alone, and has no count.
    TextAdvice advise(Database& database, SoundIndex& index, const Query& query);

private:
    /// How a term is looked for.
    enum class Role : std::uint8_t { Wanted, WantedOrSynonym, Excluded, Compound };
    using Terms = std::vector<text::SearchTerm>;

    void follow(Database& database, SoundIndex& index);
    text::SearchText parse(const std::string& text);
    std::vector<float> lookUp(const Query& query);
    void addAlternative(std::vector<float>& relevance, const Terms& terms, Role role);
    void favourShortNames(std::vector<float>& relevance);

    std::vector<TermScores> scoresOfEach(const Terms& terms, Role role);
    const TermScores& scoresOf(const text::SearchTerm& term, Role role);
    std::vector<std::string> synonymsOf(const std::string& term);
    std::vector<std::uint8_t> notExcluded(const text::SearchText& search);

    std::string corrected(text::SearchText search);
    std::optional<PartialMatch> partialMatch(text::SearchText search);

    const metadata::Thesaurus& thesaurus();

    Database* database_ = nullptr;
    const SoundIndex* index_ = nullptr;
    std::int64_t revision_ = -1;
    std::int64_t generation_ = -1;
    std::unique_ptr<WordMatcher> words_;
    std::unique_ptr<FieldMatcher> fields_;
    std::optional<metadata::Thesaurus> thesaurus_;

    std::map<std::pair<std::string, Role>, TermScores> terms_;
    std::optional<std::pair<std::string, bool>> asked_;
    std::vector<float> relevance_;
};

} // namespace sonomorph::db
