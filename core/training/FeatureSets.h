#pragma once

#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Profile.h"

#include <string>

namespace sonomorph::training {

/// The sets of descriptors that our own features are compared with:
/// - paper: what Peeters and Deruty propose for each profile
/// - standard: their baseline of MFCC, flatness, crest, contrast and chroma
/// - baseline: the 19 baseline values of Srinivasan and Kankanhalli
/// - harmonicity: the 16 values that those authors propose
inline constexpr std::array<std::string_view, 4> descriptorSetNames{"paper", "standard", "baseline",
                                                                    "harmonicity"};

/// Picks the named sets from `Analysis::descriptors`: a global descriptor's value, and a frame
/// descriptor's mean and deviation. For a profile that the paper lacks, "paper" means the features
/// of all three of its profiles.
morphology::Features pickFeatures(std::span<const float> descriptors,
                                  std::span<const std::string> sets,
                                  std::optional<morphology::Profile> profile);

/// The places in `summaryKeys()` that those features come from.
std::vector<std::size_t> pickKeys(std::span<const std::string> sets,
                                  std::optional<morphology::Profile> profile);

} // namespace sonomorph::training
