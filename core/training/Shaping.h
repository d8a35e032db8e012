#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// Recordings to build a sound from; where one is null, a synthetic source stands in.
struct RawMaterial {
    const Samples* steady = nullptr; ///< one texture or held note, even in level and in pitch
    const Samples* hit = nullptr;    ///< one short hit
};

/// Synthesises a clear example of a random class of `profile`, which must be a modelled one, and
/// varies it freely in every other way. Only that profile is labelled. The kind is always "effect".
Clip shapeClip(learning::Random& random, morphology::Profile profile, const RawMaterial& material);

} // namespace sonomorph::training
