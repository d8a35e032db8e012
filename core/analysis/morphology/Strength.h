#pragma once

#include "core/analysis/morphology/Morphology.h"

namespace sonomorph::morphology {

/// How marked and clean an example of a class a sound is, and the change that this rests on.
struct Marking {
    float strength = 0; ///< 0 to 1
    float change = 0;   ///< as `Shape` defines it
    float clarity = 1;  ///< how plainly a rise in level or a move of pitch shows, whatever its size
};

/// In decibels.
Marking markDynamic(const descriptors::Tracks& tracks, TimeSpan core, ClassIndex classIndex);

/// In semitones.
Marking markMelodic(const Melody& melody, ClassIndex classIndex);

float iterationStrength(const Iteration& iteration, ClassIndex classIndex);
float surfaceStrength(const Morphology& morphology, ClassIndex classIndex);

/// By how far the likeliest kind leads, which goes on growing where its probability has levelled.
float kindStrength(std::span<const float> chances, double lengthS);

} // namespace sonomorph::morphology
