#pragma once

#include "core/analysis/morphology/Profile.h"

#include <vector>

namespace sonomorph::examples {

inline constexpr int exampleChannels = 2;
inline constexpr double longestExampleS = 5;

/// A short made-up sound that is a plain case of a class: interleaved stereo at the analysis rate,
/// at a level that startles nobody.
std::vector<float> exampleOf(morphology::Profile profile, morphology::ClassIndex classIndex);

} // namespace sonomorph::examples
