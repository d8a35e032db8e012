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

/// Scores the passing parts and keeps the best of each sound, the earliest on a tie. The likeness
/// scores if there is one; else the text's relevance times the mean confidence in the classes.
std::vector<Match> scoreMatches(const SoundIndex& index, const Query& query,
                                const similarity::Likeness& likeness,
                                std::span<const std::uint8_t> passing,
                                std::span<const float> textRelevance);

} // namespace sonomorph::db
