#pragma once

#include "db/search/Query.h"
#include "db/search/SoundIndex.h"
#include "db/search/SourceScores.h"

namespace sonomorph::db {

/// A matching sound, by its best part.
struct Match {
    Slot slot = 0;
    std::uint32_t part = 0; ///< in the index's columns
    float score = 0;
    bool isByEar = false;
};

/// A score from 0 to 1 for each passing part. The likenesses score if there are any, together with
/// the `source`; else the mean score of the chosen classes. What is silent, or too brief to have a
/// level, scores 0.
std::vector<float> scoreParts(Database& database, SoundIndex& index, const Query& query,
                              std::span<const similarity::Likeness> likenesses,
                              const SourceScores& source, std::span<const std::uint8_t> passing);

/// The best passing part of each sound, the earliest on a tie, times any `textRelevance`.
std::vector<Match> bestParts(const SoundIndex& index, std::span<const float> scores,
                             std::span<const std::uint8_t> passing,
                             std::span<const float> textRelevance);

} // namespace sonomorph::db
