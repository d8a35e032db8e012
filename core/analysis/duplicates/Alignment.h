#pragma once

#include "core/analysis/duplicates/LevelTrack.h"
#include "core/base/TimeSpan.h"

#include <vector>

namespace sonomorph::duplicates {

/// A stretch of the earlier audio that also occurs in the later audio, moved by `shiftS`.
struct Segment {
    TimeSpan span; ///< in the earlier audio
    double shiftS = 0;

    bool operator==(const Segment&) const = default;
};

struct Alignment {
    /// In order, without overlap before or after shifting. Empty for different recordings.
    std::vector<Segment> segments;
    /// The match is close enough to trust without the hint of a shared path or name.
    bool isSure = false;

    bool operator==(const Alignment&) const = default;
};

/// Finds which parts of a recording an edit has kept, and where they now lie, to about 10 ms. The
/// shift of a trim at one end is exactly 0, or exactly the difference of the durations. Takes with
/// an ambiguous position are left out. Two silences match, but without `isSure`. Empty, damaged and
/// unknown tracks match nothing.
Alignment align(const LevelTrack& before, const LevelTrack& after);

} // namespace sonomorph::duplicates
