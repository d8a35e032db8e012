#pragma once

#include "core/analysis/similarity/FeatureMap.h"

namespace sonomorph::training {

/// A copy of the sound in row `original` that should count as the same.
struct AlteredRow {
    std::size_t original = 0;
    double weight = 1;
    std::vector<float> features;
};

/// Whitens the differences between copies and their originals, and then keeps the `dimensions`
/// principal axes of the originals. It needs no labels.
similarity::FeatureMap fitFeatureMap(const learning::Matrix& originals,
                                     std::span<const AlteredRow> copies, std::size_t dimensions);

} // namespace sonomorph::training
