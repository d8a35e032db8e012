#pragma once

#include "core/base/TimeSpan.h"

#include <vector>

namespace sonomorph::morphology {

/// How the user wants a file to be split into events.
struct Splitting {
    static constexpr int finest = 2;
    static constexpr int coarsest = -2;

    int fineness = 0; ///< above 0 for more events than usual, below for fewer
    /// Events that were split or joined by hand, in order and apart. Each is an event as it stands,
    /// and no other begins or ends inside it.
    std::vector<TimeSpan> fixedEvents;

    bool operator==(const Splitting&) const = default;
};

} // namespace sonomorph::morphology
