#include "core/analysis/similarity/FeatureMap.h"

#include "core/signal/dsp/MatrixKernels.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::similarity {

std::vector<float> FeatureMap::ranksOf(std::span<const float> features) const {
    assert(features.size() == quantiles.rows());
    std::vector<float> ranks(features.size());
    // A minimum width for each quantile step, so that rounding cannot flip a common value's rank.
    constexpr float narrowest = 0.004F;
    dsp::softRanks(features, quantiles.values(), narrowest, ranks);
    return ranks;
}

std::vector<float> FeatureMap::operator()(std::span<const float> features) const {
    const std::vector<float> ranks = ranksOf(features);
    std::vector<float> coordinates(axes.rows());
    dsp::dotRows(axes.values(), ranks, coordinates);
    return coordinates;
}

} // namespace sonomorph::similarity
