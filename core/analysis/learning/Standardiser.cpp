#include "core/analysis/learning/Standardiser.h"

#include <cmath>
#include <numeric>

namespace sonomorph::learning {

std::vector<float> Standardiser::operator()(std::span<const float> features) const {
    assert(features.size() == means.size());
    std::vector<float> result(features.size());
    for (std::size_t index = 0; index < features.size(); ++index) {
        const float value = (features[index] - means[index]) * scales[index];
        result[index] = std::isfinite(value) ? value : 0.0F;
    }
    return result;
}

Standardiser fitStandardiser(const Matrix& features) {
    Standardiser standardiser;
    for (std::size_t column = 0; column < features.columns(); ++column) {
        const auto [mean, variance] = meanAndVariance(finiteValues(features, column));
        const double deviation = std::sqrt(variance);
        const bool varies = deviation > 1e-6 * std::abs(mean) + 1e-30;
        standardiser.means.push_back(static_cast<float>(mean));
        standardiser.scales.push_back(varies ? static_cast<float>(1 / deviation) : 0.0F);
    }
    return standardiser;
}

std::vector<double> finiteValues(const Matrix& features, std::size_t column) {
    std::vector<double> values;
    for (std::size_t row = 0; row < features.rows(); ++row) {
        if (std::isfinite(features(row, column))) {
            values.push_back(features(row, column));
        }
    }
    return values;
}

MeanAndVariance meanAndVariance(std::span<const double> values) {
    if (values.empty()) {
        return {};
    }
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    return {mean, squares / count};
}

} // namespace sonomorph::learning
