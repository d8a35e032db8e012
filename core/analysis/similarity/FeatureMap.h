#pragma once

#include "core/analysis/learning/Matrix.h"

namespace sonomorph::similarity {

/// A fixed map from raw measurements to a few coordinates. Each measurement is first quantile
/// normalised against a corpus, so that units and outliers do not matter; then a matrix is applied.
struct FeatureMap {
    static constexpr std::size_t quantileCount = 13;

    learning::Matrix quantiles; ///< for each measurement, evenly spaced from 1% to 99%
    learning::Matrix
        axes; ///< one a row; over the corpus the coordinates have a mean square length of 1

    /// Each from -1 to 1; 0 for what is undefined.
    std::vector<float> ranksOf(std::span<const float> features) const;

    std::vector<float> operator()(std::span<const float> features) const;
};

} // namespace sonomorph::similarity
