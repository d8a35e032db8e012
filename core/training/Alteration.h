#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// Data augmentation: a copy that is at random reversed, slower or faster, equalised, in a room,
/// and between silences with faint noise. A clip labelled for its gesture or its kind is never
/// reversed; the latter may come in several takes and through a poor channel. No change is large
/// enough to falsify a label.
Clip alteredCopy(learning::Random& random, Clip clip);

} // namespace sonomorph::training
