#pragma once

#include "core/signal/dsp/Samples.h"

// Synthetic sounds, in mono at the analysis rate. They are the same at every call.

namespace sonomorph::examples {

/// Straight lines through values that lie evenly apart.
Course through(std::vector<double> values);

/// A tone and a noise under one envelope.
struct Patch {
    double lengthS = 1.5;
    Course levelDb = flat(0);
    double pitchHz = 220;
    Course semitones = flat(0);
    double cutoffHz = 2000; ///< for both tone and noise
    double noiseShare = 0;  ///< of the energy
    double attackS = 0.005;
};

Samples play(const Patch& patch);

/// Syllables with the melody of a sentence, in no language.
Samples babble();

/// Two bars of melody, chords, bass and drums.
Samples tune();

} // namespace sonomorph::examples
