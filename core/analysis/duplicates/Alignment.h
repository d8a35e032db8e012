#pragma once

#include "core/analysis/duplicates/LevelTrack.h"
#include "core/base/TimeSpan.h"

#include <vector>

namespace sonomorph::duplicates {

/// A stretch of the earlier audio that the later one has too, `shiftS` later.
struct Segment {
    TimeSpan span; ///< in the earlier audio
    double shiftS = 0;

    bool operator==(const Segment&) const = default;
};

struct Alignment {
    /// In order, and apart also once shifted. Empty if the two are different recordings.
    std::vector<Segment> segments;
    /// The match is close enough to trust without the hint of a shared path or name.
    bool isSure = false;

    bool operator==(const Alignment&) const = default;
};

/// Finds what an edit has kept of a recording, and where that now lies, to about 10 ms. The shift
/// of a trim at one end is exactly 0, or exactly the difference of the durations. A take that could
/// as well be another is left out. Two silences are the same, but not surely. Empty, damaged and
/// unknown tracks match nothing.
Alignment align(const LevelTrack& before, const LevelTrack& after);

} // namespace sonomorph::duplicates
