#pragma once

#include "core/analysis/Analysis.h"
#include "core/analysis/descriptors/Tracks.h"

#include <span>

// Events that the file or the user gives, and how those that were found make room for them.

namespace sonomorph::analysis {

/// A longer event that the user fixes in a bed is a stretch of it.
inline constexpr double longestInsideS = 6;

/// An event before it is described.
struct Event {
    TimeSpan span;
    Role role = Role::Take;
};

/// The takes that a file's markers name, with times that count from `originS`, in order of start. A
/// region is a take as it stands. A point starts one, which ends with the sound in `found` or at
/// the next marker. Loops, a region around everything and a lone point in a short sound name none.
std::vector<TimeSpan> markedTakes(std::span<const metadata::Marker> markers, double originS,
                                  double durationS, std::span<const TimeSpan> found);

/// Cuts `given`, which are in order of start, out of `events`, so that none begins or ends inside
/// one. Slivers and faint tails that remain are dropped. A stretch stays whole around what lies
/// within it.
void makeRoomFor(std::span<const TimeSpan> given, const descriptors::Tracks& tracks,
                 std::vector<Event>& events);

} // namespace sonomorph::analysis
