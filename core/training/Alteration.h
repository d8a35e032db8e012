#pragma once

#include "core/learning/Random.h"
#include "core/training/Clip.h"

namespace sonomorph::training {

/// A copy as another library might hold it: at random reversed, slower or faster, equalised, in a
/// room, and between silences with faint noise. No change goes far enough to falsify a label.
Clip alteredCopy(learning::Random& random, Clip clip);

} // namespace sonomorph::training
