#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// A sound that stands out of a bed.
struct Standout {
    TimeSpan span;
    float salience = 0; ///< its rise above the bed, in units of the bed's own usual rise
};

/// The longest sound that can stand out. What lasts longer is a stretch of the bed.
inline constexpr double longestStandoutS = 3;

/// The sounds that rise unusually far above the running median of some bands. In order, disjoint.
std::vector<Standout> findStandouts(const descriptors::Tracks& tracks, TimeSpan span,
                                    float leastSalience);

} // namespace sonomorph::morphology
