#pragma once

#include "core/morphology/Features.h"
#include "core/morphology/Shape.h"

namespace sonomorph::morphology {

/// The profiles that a fitted model decides. Each has its file in resources/models.
inline constexpr std::array<Profile, 3> modelledProfiles{Profile::Dynamic, Profile::Melodic,
                                                         Profile::Iteration};

/// The probability of each class by the shipped model, as if all were equally common.
std::vector<float> probabilitiesOf(Profile profile, const Features& features);

/// The likeliest of them.
Verdict judge(Profile profile, const Features& features);

Verdict verdictFrom(std::span<const float> probabilities);

} // namespace sonomorph::morphology
