#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/descriptors/Tracks.h"

#include <span>

// Events from a file's markers or from the user, and how detected events make room for them.

namespace sonomorph::analysis {

/// By its label. A loop marks no take.
bool isLoop(const metadata::Marker& marker);

/// An event that the user fixes in a bed counts as a stretch of the bed if it is longer than this.
inline constexpr double longestInsideS = 6;

/// An event before it is described.
struct Event {
    TimeSpan span;
    Role role = Role::Take;
};

/// The takes that a file's markers define, in order of start, with times relative to `originS`. A
/// region is a take as it is. A point starts a take, which ends with the sound in `found` or at the
/// next marker. Ignores loops, a region around everything, and a lone point in a short sound.
std::vector<TimeSpan> markedTakes(std::span<const metadata::Marker> markers, double originS,
                                  double durationS, std::span<const TimeSpan> found);

/// Cuts the spans `given` (sorted by start) out of `events`, so that no event begins or ends inside
/// one. Slivers and faint tails are dropped. A stretch is not cut by a short span that it contains.
void makeRoomFor(std::span<const TimeSpan> given, const descriptors::Tracks& tracks,
                 std::vector<Event>& events);

} // namespace sonomorph::analysis
