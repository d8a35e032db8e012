#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// A copy as another library might hold it: at random reversed, slower or faster, equalised, in a
/// room, and between silences with faint noise. One that is labelled for its kind
/// is never reversed, but may come in several takes and through a poor channel. No change goes far
/// enough to falsify a label.
Clip alteredCopy(learning::Random& random, Clip clip);

} // namespace sonomorph::training
