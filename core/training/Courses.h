#pragma once

#include "core/training/Studio.h"

// Random curves of level and of pitch that are clear examples of a class, "complex" included.

namespace sonomorph::training {

/// Decibels, 0 at the top, within `widestDb`. For any dynamic class but "impulsive".
Course levelCourse(learning::Random& random, std::string_view dynamicClass, double widestDb);

struct PitchCourse {
    Course semitones; ///< 0 at the bottom
    double range = 0;
};

/// Moves by `least` semitones or more, or for "stable" by little more than one.
PitchCourse pitchCourse(learning::Random& random, std::string_view melodicClass, double least);

} // namespace sonomorph::training
