#pragma once

#include "core/analysis/morphology/Features.h"

#include <span>

namespace sonomorph::morphology {

/// A unimodal fit: the nearest curve that only rises and then falls. Either side may be absent.
struct Arc {
    float rise = 0;
    float fall = 0;
    float turn = 0;   ///< where the top is, as a share of the length
    float misfit = 0; ///< the RMS distance between the contour and the fit
    float fit = 0;    ///< the share of the contour's variance that it explains
};

/// By isotonic regression on each side of the top, for one value or more.
Arc fitArc(std::span<const float> contour);

/// The same with the top at the end.
Arc fitRise(std::span<const float> contour);

std::vector<float> upsideDown(std::span<const float> contour);

/// The number of alternating rises and falls of more than `depth` (turns with hysteresis, plus 1).
std::size_t countLegs(std::span<const float> contour, float depth);

/// Appends how well a rise, a fall, an arch and a dip fit a contour, and how often it turns. `step`
/// is the least movement that counts, in the contour's unit.
void addSimplicity(Features& features, std::span<const float> contour, float step);

} // namespace sonomorph::morphology
