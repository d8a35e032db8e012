#pragma once

#include "core/similarity/Signature.h"

namespace sonomorph {

/// A run of coordinates in a signature.
struct Run {
    std::size_t first = 0;
    std::size_t size = 0;

    constexpr std::size_t end() const { return first + size; }
};

/// The run of each aspect, in the order of `Aspect`.
inline constexpr std::array<Run, aspectCount> aspectRuns{
    {{0, 112}, {112, 32}, {144, 24}, {168, 16}, {184, 6}, {190, 2}}};

constexpr Run runOf(Aspect aspect) {
    return aspectRuns[static_cast<std::size_t>(aspect)];
}

/// The runs of dynamics and of melody each start with a contour of this many points.
inline constexpr std::size_t contourPoints = 16;

} // namespace sonomorph
