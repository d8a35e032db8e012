#pragma once

#include "core/analysis/morphology/Morphology.h"

namespace sonomorph::morphology {

/// Decides every profile that applies, with its strength. For a repetition it also finds and
/// describes one element. Speech is complex in level and in pitch, and its syllables do not repeat.
Shape shapeOf(Recording& recording, const Morphology& morphology, const ProfileModels& models);

/// Corrects the shape of one of several events by that of the whole file. A word or a bar is not a
/// take: it stays speech or music, and has no contour or pulse of its own.
void placeInWhole(Shape& event, TimeSpan span, const Shape& whole);

/// Weakens the verdicts on a sound as far as a bed hides it, given its `Standout::salience`. Of a
/// faint one only the peaks show, which tell nothing of its course.
void placeInBed(Shape& event, float salience);

} // namespace sonomorph::morphology
