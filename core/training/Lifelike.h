#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

// Synthetic stand-ins for the real sounds that are most easily taken for something else.

namespace sonomorph::training {

/// A scream or an animal's call in a melodic class. It has formants, but no syllables.
Samples cry(learning::Random& random, std::string_view melodicClass);

/// A footstep or a crash: layers of different colour that start and end separately, with no glide.
Samples impact(learning::Random& random);

/// Dark noise that swells and sinks, and is brighter when it is louder, as surf and thunder are.
Samples rumble(learning::Random& random);

/// Steady low partials, whose beating is no pulse.
Samples hum(learning::Random& random, double seconds);

/// Wind, water or a machine, at times with birds or knocks: long and eventful, but not music.
Samples ambience(learning::Random& random);

/// A run of notes that changes direction twice or more.
Samples tune(learning::Random& random);

} // namespace sonomorph::training
