#pragma once

#include "core/analysis/duplicates/Pairing.h"

namespace sonomorph::duplicates {

/// A run of the first sound's moments that match the other sound at a candidate's shift.
struct Match : Run {
    const Candidate* candidate = nullptr;
};

/// Matches the moments of the two sounds one to one, including tails and gaps, and leaves out
/// ambiguous matches. In time order. `beforeContent` is the earlier sound's prominent steps.
std::vector<Match> assignMoments(const Pairing& pairing, float beforeContent);

} // namespace sonomorph::duplicates
