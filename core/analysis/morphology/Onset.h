#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// How a sound begins.
struct Onset {
    float attackS = 0;
    /// From 0 to 1, how clearly that attack is the start of the sound. It is low for a stretch cut
    /// from an ambience, and for one bump among many.
    float clarity = 0;
};

Onset measureOnset(const descriptors::Tracks& tracks, TimeSpan span, TimeSpan core);

} // namespace sonomorph::morphology
