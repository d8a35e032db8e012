#pragma once

#include "core/training/Clip.h"
#include "core/training/Dice.h"

namespace sonomorph {

/// A copy as another library might hold it: at random reversed, slower or faster, equalised, in a
/// room, and between silences with faint noise. No change goes far enough to falsify a label.
Clip alteredCopy(Dice& dice, Clip clip);

} // namespace sonomorph
