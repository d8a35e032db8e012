#pragma once

#include <algorithm>
#include <optional>

namespace sonomorph {

/// A stretch of a sound, in seconds from the start of its file.
struct TimeSpan {
    double startS = 0;
    double endS = 0;

    double lengthS() const { return endS - startS; }
    bool operator==(const TimeSpan&) const = default;
};

/// Where in its file the reading of a region begins; 0 for the whole file.
inline double originOf(std::optional<TimeSpan> region) {
    return region ? std::max(region->startS, 0.0) : 0.0;
}

} // namespace sonomorph
