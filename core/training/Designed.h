#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

// Gestures made as designers make them: with synthesisers, filters, Doppler shifts and reversal.

namespace sonomorph::training {

/// A random riser, downer, whoosh, hit, drone, laser, alarm or insect, with every label that its
/// making leaves beyond doubt. It makes the sorts that may have a label for `wanted`.
Clip designedSound(learning::Random& random, const RawMaterial& material,
                   morphology::Profile wanted = morphology::Profile::Kind);

/// Noise that swells for `leadS` and fades again.
Samples whoosh(learning::Random& random, double leadS, const RawMaterial& material);

} // namespace sonomorph::training
