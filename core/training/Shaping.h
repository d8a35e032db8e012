#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// Synthesises a clear example of a random class of `profile`, which must be a modelled one, and
/// varies it freely in every other way. Only that profile is labelled. The kind is never "voice".
Clip shapeClip(learning::Random& random, morphology::Profile profile, const RawMaterial& material);

} // namespace sonomorph::training
