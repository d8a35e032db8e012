#pragma once

#include "core/analysis/morphology/Profile.h"

#include <vector>

namespace sonomorph::examples {

inline constexpr int exampleChannels = 2;
inline constexpr double longestExampleS = 5;

/// A short synthetic sound that is a clear example of a class: interleaved stereo at the analysis
/// rate, at a moderate level.
std::vector<float> exampleOf(morphology::Profile profile, morphology::ClassIndex classIndex);

} // namespace sonomorph::examples
