#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// Recordings to build a sound from; where one is null, a synthetic source stands in.
struct RawMaterial {
    const Samples* steady = nullptr; ///< one texture or held note, even in level and in pitch
    const Samples* hit = nullptr;    ///< one short hit
};

/// Makes up a sound that is a clear case of a random class of `profile`, one of those that are
/// modelled, and varies freely in every other way. Only that profile is labelled. Its kind is
/// always "effect".
Clip shapeClip(learning::Random& random, morphology::Profile profile, const RawMaterial& material);

} // namespace sonomorph::training
