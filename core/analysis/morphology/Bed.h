#pragma once

#include "core/analysis/morphology/Recording.h"

#include <optional>
#include <span>

// A bed is the lasting sound of a recording, such as rain, traffic or a machine.

namespace sonomorph::morphology {

/// The span of the floor between `events` (from `findEvents`), if that floor is a bed rather than
/// room tone: it is clearly audible, and makes up most of the recording.
std::optional<TimeSpan> bedUnder(const descriptors::Tracks& tracks,
                                 std::span<const TimeSpan> events);

/// Whether a passage without silence is long and even enough to be a bed. `phrasing` is the
/// probability of speech or music.
bool isBed(const descriptors::Tracks& tracks, TimeSpan passage, float phrasing);

/// Whether the `takes` in a long passage are only the peaks of a bed. The floor between them must
/// be near the mean level, and the level must either rest there, unlike a decay, or rise seldom, as
/// with waves. If `periodS` is short, the floor must be nearer still.
bool seriesLiesOnBed(const descriptors::Tracks& tracks, TimeSpan passage,
                     std::span<const TimeSpan> takes, std::optional<float> periodS);

/// Overwrites `span` with a copy of the neighbouring bed, which removes the sound there.
void coverWithBed(Recording& recording, TimeSpan span, TimeSpan bed);

} // namespace sonomorph::morphology
