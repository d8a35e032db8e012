#pragma once

#include "core/analysis/morphology/Morphology.h"

namespace sonomorph::morphology {

/// How marked and clean an example of a class a sound is, and the change that this rests on.
struct Marking {
    float strength = 0; ///< 0 to 1
    float change = 0;   ///< as `Shape` defines it
    float clarity = 1;  ///< how clearly a rise in level or a pitch movement shows, at any size
};

/// The change is in decibels.
Marking markDynamic(const descriptors::Tracks& tracks, TimeSpan core, ClassIndex classIndex);

/// The change is in semitones.
Marking markMelodic(const Melody& melody, ClassIndex classIndex);

float iterationStrength(const Iteration& iteration, ClassIndex classIndex);
float surfaceStrength(const Morphology& morphology, ClassIndex classIndex);

/// From the log odds of the likeliest kind, which keep growing after its probability saturates.
float kindStrength(std::span<const float> chances, double lengthS);

} // namespace sonomorph::morphology
