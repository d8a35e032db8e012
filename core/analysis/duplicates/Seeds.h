#pragma once

#include "core/analysis/duplicates/Moments.h"

namespace sonomorph::duplicates {

/// A shift that is worth scoring for the moments from `first` to `end`.
struct Seed {
    int shift = 0;
    int first = 0;
    int end = 0;
};

/// Finds where blocks of `one` recur in `other`, which has `phases` moments to a step, by
/// normalised cross-correlation of their detail. The work is bounded: of very long sounds, only
/// some blocks are looked for. The best seeds come first.
std::vector<Seed> findSeeds(std::span<const Moment> one, std::span<const Moment> other);

} // namespace sonomorph::duplicates
