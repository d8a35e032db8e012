#pragma once

#include "db/search/Results.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// For each part, 1 if its sound is allowed and it has the query's classes, note and duration.
/// Sets `matches`, `classCounts` and `durationCounts` of the results on the way.
std::vector<std::uint8_t> filterParts(const SoundIndex& index, const Query& query,
                                      std::span<const std::uint8_t> allowedSounds,
                                      Results& results);

} // namespace sonomorph::db
