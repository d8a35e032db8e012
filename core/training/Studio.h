#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

// Effects with random settings, for making and altering training sounds.

namespace sonomorph::training {

/// Plays `source` at a speed that follows `semitones`, back and forth if it runs out.
Samples varispeed(const Samples& source, std::size_t count, const Course& semitones);

/// A smooth random curve between -1 and 1, with about `turns` turns.
Course wander(learning::Random& random, double turns);

/// Noise with a random tilt, at an RMS of 1.
Samples colouredNoise(learning::Random& random, std::size_t count);

/// Up to three broad boosts or cuts, and at times a roll-off at either end.
void equalise(learning::Random& random, Samples& samples, double rangeDb);

/// Adds a room whose tail falls 60 dB in `decayS`, at `wet` times the dry level.
void addReverb(learning::Random& random, Samples& samples, double decayS, float wet);

} // namespace sonomorph::training
