#pragma once

#include "core/similarity/Contour.h"
#include "core/similarity/Signature.h"

#include <vector>

namespace sonomorph {

/// Compares one drawn curve with the contour in signatures. Length plays no part, as contours are
/// stretched to it. To forgive timing and depth, the curve is also tried hurried, delayed and
/// shallower, at a small cost.
class SketchMatcher {
public:
    /// `aspect` is dynamics or melody; `curve` is two or more evenly spaced values from 0 to 1.
    SketchMatcher(Aspect aspect, std::span<const float> curve);

    /// 0 for the drawn shape, and about 1 for an unrelated one.
    float distanceTo(const Signature& signature) const;

private:
    struct Variant {
        std::array<std::int8_t, contourPoints> points{};
        int cost = 0;
    };

    std::size_t first_;
    std::vector<Variant> variants_;
};

} // namespace sonomorph
