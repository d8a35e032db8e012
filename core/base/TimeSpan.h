#pragma once

namespace sonomorph {

/// A stretch of a sound, in seconds from the start of its file.
struct TimeSpan {
    double startS = 0;
    double endS = 0;

    double lengthS() const { return endS - startS; }
    bool operator==(const TimeSpan&) const = default;
};

} // namespace sonomorph
