#pragma once

#include "core/analysis/morphology/Morphology.h"
#include "core/analysis/morphology/PartTracks.h"

namespace sonomorph::morphology {

/// The features for the gesture: those of the dynamic profile, and outlines of pitch, brightness
/// and the rate of a pulse on scales that tell a sweep of octaves from a bend. It reads the body,
/// the melody, the iteration and the dynamic features of `morphology`.
Features gestureFeatures(const Morphology& morphology, const Tones& tones);

/// How marked an example of a gesture a sound is, from 0 to 1.
float gestureStrength(const descriptors::Tracks& tracks, const Morphology& morphology,
                      ClassIndex gesture);

/// The moments of the sound in `span`, by the gesture that `shape` gives it.
Timing timingOf(const descriptors::Tracks& tracks, TimeSpan span, const Morphology& morphology,
                const Shape& shape);

PartTracks tracksOf(const descriptors::Tracks& tracks, const Melody& melody, const Timing& timing);

} // namespace sonomorph::morphology
