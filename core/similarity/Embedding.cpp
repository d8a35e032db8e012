#include "core/similarity/Embedding.h"

#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::similarity {

std::vector<float> Embedding::ranksOf(std::span<const float> features) const {
    assert(features.size() == quantiles.rows());
    std::vector<float> ranks(features.size());
    for (std::size_t index = 0; index < features.size(); ++index) {
        const std::span<const float> steps = quantiles.row(index);
        // A step is never narrower than this, so rounding cannot throw a common value across it.
        const float narrowest = 0.004F * (steps.back() - steps.front()) + 1e-6F;
        for (std::size_t step = 0; step + 1 < steps.size() && !std::isnan(features[index]);
             ++step) {
            const float halfWidth = std::max((steps[step + 1] - steps[step]) / 2, narrowest);
            const float offset = features[index] - (steps[step] + steps[step + 1]) / 2;
            ranks[index] += std::clamp(offset / halfWidth, -1.0F, 1.0F) / (quantileCount - 1);
        }
    }
    return ranks;
}

std::vector<float> Embedding::operator()(std::span<const float> features) const {
    const std::vector<float> ranks = ranksOf(features);
    std::vector<float> coordinates(axes.rows());
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
        coordinates[axis] = dsp::dot(ranks, axes.row(axis));
    }
    return coordinates;
}

} // namespace sonomorph::similarity
