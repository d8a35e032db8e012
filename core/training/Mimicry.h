#pragma once

#include "core/analysis/learning/Random.h"
#include "core/analysis/morphology/Morphology.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// A sound as someone might imitate it, in a small room. The voice follows its level, pitch and
/// brightness loosely, at a pace and in a register of its own, and is more often voiced the more
/// tonal the sound is.
Samples mimicryOf(learning::Random& random, const descriptors::Tracks& tracks,
                  const morphology::Morphology& morphology);

} // namespace sonomorph::training
