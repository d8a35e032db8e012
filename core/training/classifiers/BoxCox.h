#pragma once

#include "core/analysis/learning/Matrix.h"

#include <span>
#include <vector>

namespace sonomorph::classifiers {

/// Transforms each feature towards a Gaussian distribution (Box and Cox 1964): (xᵖ − 1) / p, or ln
/// x for p = 0, where x is the feature made positive and divided by its geometric mean.
struct BoxCox {
    struct Curve {
        double shift = 0;
        double scale = 1;
        double power = 1;
        double floor = 0; ///< of x, for values far below those seen in fitting
    };
    std::vector<Curve> curves;

    /// Undefined values stay undefined.
    std::vector<float> operator()(std::span<const float> features) const;
};

/// Finds each column's likeliest power between −2 and 2.
BoxCox fitBoxCox(const learning::Matrix& features);

} // namespace sonomorph::classifiers
