#pragma once

#include "core/analysis/learning/Matrix.h"

#include <span>
#include <vector>

namespace sonomorph::learning {

/// Gives each feature a mean of 0 and a deviation of 1. An undefined value becomes the mean, and
/// a feature that was constant in fitting stays 0.
struct Standardiser {
    std::vector<float> means;
    std::vector<float> scales; ///< reciprocals of the deviations

    std::vector<float> operator()(std::span<const float> features) const;
};

/// Fits to the finite values of each column.
Standardiser fitStandardiser(const Matrix& features);

/// Applies a fitted transform, such as a `Standardiser`, to each row.
template <class Transform>
Matrix transformed(const Matrix& features, const Transform& transform) {
    Matrix result;
    for (std::size_t row = 0; row < features.rows(); ++row) {
        result.appendRow(transform(features.row(row)));
    }
    return result;
}

/// The values of a column that are neither NaN nor infinite.
std::vector<double> finiteValues(const Matrix& features, std::size_t column);

struct MeanAndVariance {
    double mean = 0;
    double variance = 0;
};

/// Both 0 for no values.
MeanAndVariance meanAndVariance(std::span<const double> values);

} // namespace sonomorph::learning
