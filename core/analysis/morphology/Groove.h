#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/morphology/Features.h"

namespace sonomorph::morphology {

/// Appends the features that tell a musical loop from a machine or footsteps: its onsets keep to a
/// grid, and are of several timbres that come again.
void addGroove(Features& features, const descriptors::Tracks& tracks, TimeSpan span);

} // namespace sonomorph::morphology
