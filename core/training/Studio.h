#pragma once

#include "core/analysis/learning/Random.h"
#include "core/training/Clip.h"

// Effects with random settings, for making and altering training sounds.

namespace sonomorph::training {

/// Plays `source` at a speed that follows `semitones`, back and forth if it runs out.
Samples varispeed(const Samples& source, std::size_t count, const Course& semitones);

/// A smooth random curve between -1 and 1, with about `turns` turns.
Course wander(learning::Random& random, double turns);

Samples whiteNoise(learning::Random& random, std::size_t count);

/// Noise with a random tilt, at an RMS of 1.
Samples colouredNoise(learning::Random& random, std::size_t count);

/// Up to three broad boosts or cuts, and at times a roll-off at either end.
void equalise(learning::Random& random, Samples& samples, double rangeDb);

/// Runs a time-varying filter. `designAt` gets the position as a share of the length.
void filterAlong(Samples& samples, const std::function<dsp::Biquad(double)>& designAt);

/// Takes out the slow changes of level that a moving filter causes, and sets the RMS to about 1.
void evenOut(Samples& samples);

/// Makes the highs of a sound die first, as they do in a decay.
void dampHighs(learning::Random& random, Samples& samples);

/// Gates the level with a saw, a sine or a square, by `shallowestDb` or more.
void addPulse(learning::Random& random, Samples& samples, const Course& rateHz,
              double shallowestDb);

void addEchoes(Samples& samples, double delayS, float feedback);

/// Adds a room whose tail falls about 60 dB in `decayS`, at `wet` times the dry level.
void addReverb(learning::Random& random, Samples& samples, double decayS, float wet);

} // namespace sonomorph::training
