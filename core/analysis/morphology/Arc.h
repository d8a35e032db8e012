#pragma once

#include "core/analysis/morphology/Features.h"

#include <span>

namespace sonomorph::morphology {

/// The curve nearest to a contour that only rises and then only falls. Either side may be absent.
struct Arc {
    float rise = 0;
    float fall = 0;
    float turn = 0;   ///< where the top is, as a share of the length
    float misfit = 0; ///< the RMS distance of the contour from it
    float fit = 0;    ///< the share of the contour's variance that it explains
};

/// By isotonic regression on each side of the top, for one value or more.
Arc fitArc(std::span<const float> contour);

/// The same with the top at the end.
Arc fitRise(std::span<const float> contour);

std::vector<float> upsideDown(std::span<const float> contour);

/// How often a contour moves by `depth` or more against its last such move, the first included.
std::size_t countLegs(std::span<const float> contour, float depth);

/// How well each simple shape fits a contour, and how often it turns. `step` is the least move that
/// counts, in the contour's unit.
void addSimplicity(Features& features, std::span<const float> contour, float step);

} // namespace sonomorph::morphology
