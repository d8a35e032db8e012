#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sonomorph::db {

/// For each slot, how well its sound matches one term; 0 for no match. May be empty if none does.
using TermScores = std::vector<std::uint8_t>;

/// A match only by synonym scores below this.
inline constexpr std::uint8_t leastScoreAsTyped = 128;

/// OR of two terms: the element-wise maximum.
inline void unite(TermScores& scores, const TermScores& other) {
    scores.resize(std::max(scores.size(), other.size()));
    std::ranges::transform(other, scores, scores.begin(),
                           [](std::uint8_t one, std::uint8_t two) { return std::max(one, two); });
}

/// AND of two terms: the element-wise minimum.
inline void intersect(TermScores& scores, const TermScores& other) {
    scores.resize(std::min(scores.size(), other.size()));
    std::ranges::transform(scores, other, scores.begin(),
                           [](std::uint8_t one, std::uint8_t two) { return std::min(one, two); });
}

inline bool hasAny(const TermScores& scores) {
    return std::ranges::any_of(scores, [](std::uint8_t score) { return score > 0; });
}

} // namespace sonomorph::db
