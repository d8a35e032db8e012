#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Shape.h"

#include <memory>

namespace sonomorph::morphology {

/// The profiles that a fitted model decides. Each has its file in resources/models.
inline constexpr std::array<Profile, 6> modelledProfiles{Profile::Dynamic,   Profile::Melodic,
                                                         Profile::Iteration, Profile::Kind,
                                                         Profile::Surface,   Profile::Gesture};

/// One model per modelled profile. Each gives probabilities as if all classes were equally common.
using ProfileModels = PerProfile<std::shared_ptr<const learning::Classifier>>;

const ProfileModels& shippedModels();

/// Applies class priors to a model's probabilities, since few real sounds have a marked shape.
std::vector<float> inOpenWorld(Profile profile, std::span<const float> chances);

/// The likeliest class, as yet without a strength.
Verdict verdictFrom(std::span<const float> probabilities);

} // namespace sonomorph::morphology
