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

/// Looks up a query's text. It caches the last result for filter changes, and each term's scores
/// for further typing. Use it with one library and its index, in the transaction of `refresh`.
class TextMatcher {
public:
    /// For each slot: 0 for no match, up to 1 for the best. Matches of the words as typed score
    /// above 0.5, and matches by synonym at most that. Empty if the text has no words.
    const std::vector<float>& relevance(Database& database, SoundIndex& index, const Query& query);

    /// The partial match ignores the query's other conditions, and its `sounds` is not set.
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
