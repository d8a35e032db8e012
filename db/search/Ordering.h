#pragma once

#include "db/library/Sounds.h"
#include "db/search/Scoring.h"

namespace sonomorph::db {

/// The matches in the query's order, up to its limit. Equal ones go by name.
std::vector<Hit> orderHits(Library& library, SoundIndex& index, const Query& query,
                           std::span<const Match> matches);

} // namespace sonomorph::db
