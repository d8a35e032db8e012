#pragma once

#include "core/training/Studio.h"

// The sounds of games, gadgets and sequencers, and of insects, which are much like them.

namespace sonomorph::training {

/// A sound chip's pulse wave, aliasing included, at times as an arpeggio or in steps. It can go
/// `range` semitones up.
Samples chipTone(learning::Random& random, double seconds, double range, const Course& semitones);

/// A sound chip's noise: random values that are held ever longer.
Samples chipNoise(learning::Random& random, double seconds);

/// A quick fall in pitch that dies away.
Samples laser(learning::Random& random);

/// Beeps, whoops or two tones by turns, four times or more.
Samples alarm(learning::Random& random, double periodS);

/// High chirps over a bed, which may be louder than they are.
Samples insect(learning::Random& random, double periodS);

/// One to four bars of drums, bass, chords or a melody, or of several of them.
Samples musicalLoop(learning::Random& random);

} // namespace sonomorph::training
