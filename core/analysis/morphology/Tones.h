#pragma once

#include "core/analysis/morphology/Recording.h"

#include <optional>

namespace sonomorph::morphology {

/// Measurements of the partials of a sound.
struct Tones {
    float share = 0;     ///< of the power that lies in partials, from 0 to 1
    float count = 0;     ///< the mean number of partials at a moment
    float tuning = 0;    ///< how far they keep to one grid of semitones, beyond chance
    float constancy = 0; ///< how alike their pitch classes are from one moment to the next
    /// A fundamental held throughout, if it is too low or too high for the frame tracker.
    std::optional<float> extremeNoteMidi;
};

/// Looks at a few moments through a short window, for glides, and a long one, for bass and chords.
Tones measureTones(Recording& recording, TimeSpan core);

} // namespace sonomorph::morphology
