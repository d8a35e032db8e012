#pragma once

#include "core/metadata/Thesaurus.h"
#include "db/search/Query.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// The live sounds whose words match an expression of FTS5.
std::vector<Slot> slotsMatching(Database& database, const SoundIndex& index,
                                const std::string& expression);

/// Looks up a query's text, and remembers the answer for the clicks that follow it.
class TextMatcher {
public:
    /// For each slot: 0 if it does not match, and up to 1 for the best match. What has the words as
    /// typed is above a half, and what has only synonyms is not. Empty if the text has no words.
    const std::vector<float>& relevance(Database& database, const SoundIndex& index,
                                        const Query& query);

private:
    std::vector<float> lookUp(Database& database, const SoundIndex& index, const Query& query);

    std::optional<std::tuple<std::string, bool, std::int64_t>> asked_;
    std::vector<float> relevance_;
    std::optional<metadata::Thesaurus> thesaurus_;
    std::int64_t thesaurusGeneration_ = -1;
};

} // namespace sonomorph::db
