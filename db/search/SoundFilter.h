#pragma once

#include "db/library/Library.h"
#include "db/search/Query.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// For each slot, 1 if it is live and meets the conditions that concern the whole file: tags,
/// rating, folder, collection, descriptors and, given as `textRelevance`, the text.
std::vector<std::uint8_t> filterSounds(Library& library, SoundIndex& index, const Query& query,
                                       std::span<const float> textRelevance);

} // namespace sonomorph::db
