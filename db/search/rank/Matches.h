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

// Both fill `matches` in slot order, reusing its memory.

/// The best passing part of each sound, the earliest on a tie, times any `textRelevance`.
void findMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                 std::span<const float> textRelevance, std::vector<Match>& matches);

/// Top-k, without text: the best `count` sounds and all that tie with them, plus some others.
void findBestMatches(const SoundIndex& index, std::span<const float> scores, const Passing& passing,
                     std::size_t count, std::vector<Match>& matches);

} // namespace sonomorph::db
