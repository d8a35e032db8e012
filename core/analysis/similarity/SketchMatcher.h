#pragma once

#include "core/analysis/similarity/Contour.h"
#include "core/analysis/similarity/Signature.h"

#include <vector>

namespace sonomorph::similarity {

/// Compares one drawn curve with the contour in signatures. Length plays no part, as contours are
/// stretched to it. To forgive timing and depth, the curve is also tried hurried, delayed and
/// shallower, at a small cost.
class SketchMatcher {
public:
    /// `aspect` is dynamics or melody; `curve` is two or more evenly spaced values from 0 to 1.
    SketchMatcher(Aspect aspect, std::span<const float> curve);

    /// Adds `weight` times each distance, which is 0 for the drawn shape and about 1 for another.
    void addDistances(std::span<const Signature> candidates, float weight,
                      std::span<float> sums) const;

private:
    struct Variant {
        std::array<std::int16_t, contourPoints> points{};
        int cost = 0;
    };

    std::size_t first_;
    std::vector<Variant> variants_;
};

} // namespace sonomorph::similarity
