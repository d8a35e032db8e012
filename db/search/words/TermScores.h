#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace sonomorph::db {

/// For each slot, how well its sound has one term of a text; 0 if it lacks it. Empty if all do.
using TermScores = std::vector<std::uint8_t>;

/// What has only a synonym of the term scores less.
inline constexpr std::uint8_t leastScoreAsTyped = 128;

/// Makes `scores` those of either term.
inline void unite(TermScores& scores, const TermScores& other) {
    scores.resize(std::max(scores.size(), other.size()));
    std::ranges::transform(other, scores, scores.begin(),
                           [](std::uint8_t one, std::uint8_t two) { return std::max(one, two); });
}

/// Makes `scores` those of both terms.
inline void intersect(TermScores& scores, const TermScores& other) {
    scores.resize(std::min(scores.size(), other.size()));
    std::ranges::transform(scores, other, scores.begin(),
                           [](std::uint8_t one, std::uint8_t two) { return std::min(one, two); });
}

inline bool hasAny(const TermScores& scores) {
    return std::ranges::any_of(scores, [](std::uint8_t score) { return score > 0; });
}

} // namespace sonomorph::db
