#pragma once

#include "db/search/rank/PartFilter.h"

namespace sonomorph::db {

/// A matching sound, by its best part.
struct Match {
    Slot slot = 0;
    std::uint32_t sound = 0; ///< its id, so that the hit can be made without the index
    PartNumber part : 31 = wholePart;
    bool isByEar : 1 = false;
    float score = 0;
};

// Both fill `matches` in the order of the slots, and use its memory again.

/// The best passing part of each sound, the earliest on a tie, times any `textRelevance`.
void findMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                 std::span<const float> textRelevance, std::vector<Match>& matches);

/// The same without text, for the best `count` sounds and all that tie with them, and some others.
void findBestMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                     std::size_t count, std::vector<Match>& matches);

} // namespace sonomorph::db
