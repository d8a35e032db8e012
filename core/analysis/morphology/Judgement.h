#pragma once

#include "core/analysis/morphology/Morphology.h"

namespace sonomorph::morphology {

/// Classifies every profile that applies, with its strength, and finds the timing. For a repetition
/// it also finds and describes one element. Speech counts as complex in level and pitch, and as not
/// repeating.
Shape shapeOf(Recording& recording, TimeSpan span, const Morphology& morphology,
              const ProfileModels& models);

/// Corrects the shape of one of several events by that of the whole file. A word or a bar is not a
/// take: it stays speech or music, and has no contour or pulse of its own.
void placeInWhole(Shape& event, TimeSpan span, const Shape& whole);

/// Weakens the verdicts on a sound according to how much a bed masks it (`Standout::salience`). A
/// faint sound loses its contour verdicts, since only its peaks are audible.
void placeInBed(Shape& event, float salience);

} // namespace sonomorph::morphology
