#pragma once

#include "db/search/Query.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// A matching sound, by its best part.
struct Match {
    Slot slot = 0;
    std::uint32_t part = 0; ///< in the index's columns
    float score = 0;
};

/// Scores the passing parts and keeps the best of each sound, the earliest on a tie. The likenesses
/// score if there are any; else the text's relevance times the mean score of the classes.
/// What is silent, or too brief to have a level, scores 0.
std::vector<Match> scoreMatches(Database& database, SoundIndex& index, const Query& query,
                                std::span<const similarity::Likeness> likenesses,
                                std::span<const std::uint8_t> passing,
                                std::span<const float> textRelevance);

} // namespace sonomorph::db
