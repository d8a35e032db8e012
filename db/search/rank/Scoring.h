#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/search/query/Query.h"
#include "db/search/rank/SourceScores.h"

namespace sonomorph::db {

/// Writes a score from 0 to 1 for each passing part. The sketch and the likenesses score if there
/// are any, together with the `source`; else the mean score of the chosen classes. What is silent,
/// or too brief to have a level, scores 0.
void scoreParts(Database& database, SoundIndex& index, const Query& query,
                std::span<const similarity::Likeness> likenesses, const SourceScores& source,
                std::span<const std::uint8_t> passing, std::span<float> scores);

} // namespace sonomorph::db
