#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// Cuts a stretch of over 20 seconds wherever one sound gives way to a clearly different one with
/// no silence between them, so that a search can find each. Fades, glides and repetitions stay
/// whole. The pieces are in order, cover the stretch, and last 1.5 seconds or more.
std::vector<TimeSpan> splitIntoScenes(const descriptors::Tracks& tracks, TimeSpan span);

/// Cuts a bed into its scenes, and those again wherever the spectrum has slowly become another, as
/// when rain sets in. Those pieces last 15 seconds or more.
std::vector<TimeSpan> splitIntoStretches(const descriptors::Tracks& tracks, TimeSpan span);

} // namespace sonomorph::morphology
