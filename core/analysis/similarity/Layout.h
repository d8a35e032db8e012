#pragma once

#include "core/analysis/similarity/Signature.h"

namespace sonomorph::similarity {

/// A run of coordinates in a signature.
struct Run {
    std::size_t first = 0;
    std::size_t size = 0;

    constexpr std::size_t end() const { return first + size; }
};

/// The run of each aspect, in the order of `Aspect`.
inline constexpr std::array<Run, aspectCount> aspectRuns{
    {{0, 64}, {64, 24}, {88, 20}, {108, 16}, {124, 3}, {127, 1}}};
static_assert(aspectRuns.back().end() == signatureSize);

constexpr Run runOf(Aspect aspect) {
    return aspectRuns[static_cast<std::size_t>(aspect)];
}

/// The sum of squared differences in each aspect's run.
AspectValues squaredDistances(const Signature& first, const Signature& second);

} // namespace sonomorph::similarity
