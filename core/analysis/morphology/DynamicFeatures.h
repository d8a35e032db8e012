#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/morphology/Features.h"

namespace sonomorph::morphology {

/// The features for the dynamic profile: the outline of the level over the core of a sound, where
/// its energy lies in time, and how many seconds it takes to rise and to fall.
Features dynamicFeatures(const descriptors::Tracks& tracks, TimeSpan core);

} // namespace sonomorph::morphology
