#pragma once

#include "core/analysis/duplicates/Pairing.h"

namespace sonomorph::duplicates {

/// A run of the first sound's moments that lie in the other where a candidate says.
struct Match : Run {
    const Candidate* candidate = nullptr;
};

/// Matches the moments of the two sounds one to one, with their tails and gaps, and leaves out
/// what could as well lie elsewhere. In order. `beforeContent` is that of the earlier sound.
std::vector<Match> assignMoments(const Pairing& pairing, float beforeContent);

} // namespace sonomorph::duplicates
