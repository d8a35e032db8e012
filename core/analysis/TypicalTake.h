#pragma once

#include "core/analysis/Analysis.h"

namespace sonomorph::analysis {

/// For a file whose takes are alike: the take nearest to the others (the medoid), but with the mean
/// signature of the similar takes, which averages out their chance differences.
std::optional<Part> typicalTakeOf(const Analysis& analysis);

/// Penalises a take's score, since one of many takes may be near by chance. Its distance counts
/// about a seventh more; a perfect match stays perfect.
constexpr float scoreOfTake(float score) {
    return score * (0.8F + 0.2F * score);
}

} // namespace sonomorph::analysis
