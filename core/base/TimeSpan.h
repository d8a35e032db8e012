#pragma once

#include <algorithm>
#include <optional>

namespace sonomorph {

/// A stretch of a sound, in seconds from the start of its file.
struct TimeSpan {
    double startS = 0;
    double endS = 0;

    double lengthS() const { return endS - startS; }
    bool contains(double timeS) const { return timeS >= startS && timeS <= endS; }
    bool operator==(const TimeSpan&) const = default;
};

/// How long two spans overlap; negative if a gap lies between them.
inline double overlapS(TimeSpan one, TimeSpan other) {
    return std::min(one.endS, other.endS) - std::max(one.startS, other.startS);
}

/// The time in the file at which a region starts; 0 for the whole file.
inline double originOf(std::optional<TimeSpan> region) {
    return region ? std::max(region->startS, 0.0) : 0.0;
}

} // namespace sonomorph
