#pragma once

#include "core/analysis/morphology/Recording.h"

#include <optional>
#include <span>

// A bed is the lasting sound of a recording, such as rain, traffic or a machine.

namespace sonomorph::morphology {

/// Where the floor between `events`, from `findEvents`, is a bed and no mere room tone: it is well
/// heard, and it is most of the recording.
std::optional<TimeSpan> bedUnder(const descriptors::Tracks& tracks,
                                 std::span<const TimeSpan> events);

/// Whether a stretch without silence lasts like a bed. `phrasing` is how likely it is speech or
/// music.
bool isBed(const descriptors::Tracks& tracks, TimeSpan passage, float phrasing);

/// Whether the `takes` in a long passage are only the peaks of a bed: the level between them stays
/// near the mean, and either dwells there, unlike a decay, or rises seldom, as with waves. If the
/// sound repeats quickly, by its `periodS`, the level must stay nearer still.
bool seriesLiesOnBed(const descriptors::Tracks& tracks, TimeSpan passage,
                     std::span<const TimeSpan> takes, std::optional<float> periodS);

/// Puts a copy of the bed beside `span` in its place, so that what sounded there no longer counts.
void coverWithBed(Recording& recording, TimeSpan span, TimeSpan bed);

} // namespace sonomorph::morphology
