#pragma once

#include "core/analysis/Analysis.h"

namespace sonomorph::analysis {

/// Of a file whose takes are alike, the one that is nearest to the others, with the mean of their
/// signatures, in which what is chance in one take counts for less.
std::optional<Part> typicalTakeOf(const Analysis& analysis);

/// A file of many takes has many chances to be near by luck, so a take's distance counts about a
/// seventh more. A perfect match stays perfect.
constexpr float scoreOfTake(float score) {
    return score * (0.8F + 0.2F * score);
}

} // namespace sonomorph::analysis
