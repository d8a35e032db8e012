#pragma once

#include "core/analysis/learning/Matrix.h"

#include <cstddef>
#include <span>
#include <vector>

namespace sonomorph::learning {

/// Labelled feature vectors, one a row.
struct Examples {
    Matrix features;                 ///< NaN where undefined
    std::vector<std::size_t> labels; ///< each below `classCount`
    std::size_t classCount = 0;
    std::vector<float> weights;      ///< positive, relative within a class; empty for equal
    std::vector<std::size_t> groups; ///< copies of one sound share a number; empty for no copies

    std::size_t size() const { return labels.size(); }
};

Examples withRows(const Examples& examples, std::span<const std::size_t> rows);
Examples withColumns(const Examples& examples, std::span<const std::size_t> columns);

/// The examples' weights, scaled to add up to 1 with the same share for each class that occurs.
std::vector<double> balancedWeights(const Examples& examples);

} // namespace sonomorph::learning
