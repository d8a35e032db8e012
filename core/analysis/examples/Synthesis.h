#pragma once

#include <functional>
#include <vector>

// Synthetic sounds, in mono at the analysis rate. They are the same at every call.

namespace sonomorph::examples {

/// A value for each share of a sound's length, from 0 to 1.
using Contour = std::function<double(double share)>;

Contour flat(double value);
/// Straight lines through values that lie evenly apart.
Contour through(std::vector<double> values);

/// A tone and a noise under one envelope.
struct Patch {
    double lengthS = 1.5;
    Contour levelDb = flat(0);
    double pitchHz = 220;
    Contour semitones = flat(0);
    double cutoffHz = 2000; ///< for both tone and noise
    double noiseShare = 0;  ///< of the energy
    double attackS = 0.005;
};

std::vector<float> play(const Patch& patch);

/// Adds `part` from `atS` on, lengthening `samples` as needed.
void addAt(std::vector<float>& samples, const std::vector<float>& part, double atS, float gain = 1);

/// Syllables with the melody of a sentence, in no language.
std::vector<float> babble();

/// Two bars of melody, chords, bass and drums.
std::vector<float> tune();

} // namespace sonomorph::examples
