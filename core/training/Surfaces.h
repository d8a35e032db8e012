#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// Makes up a smooth sound, or a rough one: a buzz or rattle if `isRegular`, and else grains at
/// random times, as in gravel, fire or debris.
Samples surfaceSound(learning::Random& random, bool isRough, bool isRegular);

} // namespace sonomorph::training
