#pragma once

#include "core/analysis/learning/Examples.h"

#include <span>
#include <vector>

namespace sonomorph::classifiers {

/// A linear map to fewer dimensions. Features must be finite, in fitting too.
struct Projection {
    std::vector<double> centre;
    learning::DoubleMatrix axes; ///< one per row, the most important first

    std::vector<float> operator()(std::span<const float> features) const;
};

/// Principal component analysis (Lerch, 3.5.4.2): at most `count` axes of length 1.
Projection fitPrincipalComponents(const learning::Matrix& features, std::size_t count);

/// Linear discriminant analysis: the axes, one fewer than the classes, along which the classes lie
/// furthest apart, scaled to a variance of 1 within a class. `ridge` is added to the variances
/// within a class, so that it also works with more features than examples.
Projection fitDiscriminants(const learning::Examples& examples, double ridge);

} // namespace sonomorph::classifiers
