#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// A sound that stands out of a bed.
struct Standout {
    TimeSpan span;
    float salience = 0; ///< how many times further above the bed than the bed itself often goes
};

/// The longest sound that can stand out. What lasts longer is a stretch of the bed.
inline constexpr double longestStandoutS = 3;

/// What rises above the running median of some bands by more than is usual there. In order, apart.
std::vector<Standout> findStandouts(const descriptors::Tracks& tracks, TimeSpan span,
                                    float leastSalience);

} // namespace sonomorph::morphology
