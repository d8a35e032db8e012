#pragma once

#include "db/search/Results.h"
#include "db/search/SoundFilter.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// For each part, 1 if it is allowed and it has the query's classes, note and duration.
/// Sets `matches`, `classCounts` and `durationCounts` of the results on the way.
std::vector<std::uint8_t> filterParts(const SoundIndex& index, const Query& query,
                                      const Allowed& allowed, Results& results);

} // namespace sonomorph::db
