#pragma once

#include "core/learning/Matrix.h"

namespace sonomorph {

/// A fixed map from raw measurements to a few coordinates. Each measurement first becomes its rank
/// among a corpus of sounds, so that units and outliers do not matter; then a matrix is applied.
struct Embedding {
    static constexpr std::size_t quantileCount = 13;

    Matrix quantiles; ///< for each measurement, evenly spaced from 1% to 99%
    Matrix axes;      ///< one a row; over the corpus the coordinates have a mean square length of 1

    /// Each from -1 to 1; 0 for what is undefined.
    std::vector<float> ranksOf(std::span<const float> features) const;

    std::vector<float> operator()(std::span<const float> features) const;
};

/// A copy of the sound in row `original` that should count as the same.
struct AlteredRow {
    std::size_t original = 0;
    double weight = 1;
    std::vector<float> features;
};

/// Shrinks the directions in which copies differ from their originals, and then keeps the
/// `dimensions` in which the originals differ most. It needs no labels.
Embedding fitEmbedding(const Matrix& originals, std::span<const AlteredRow> copies,
                       std::size_t dimensions);

} // namespace sonomorph
