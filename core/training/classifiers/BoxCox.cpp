#include "core/training/classifiers/BoxCox.h"

#include "core/analysis/learning/Standardiser.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace sonomorph::classifiers {
namespace {

double bent(double logarithm, double power) {
    return std::abs(power) < 1e-9 ? logarithm : std::expm1(power * logarithm) / power;
}

/// With a geometric mean of 1 the Jacobian drops out of the likelihood, so the likeliest power
/// is the one that leaves the least variance.
double likeliestPower(const std::vector<double>& logarithms) {
    std::vector<double> values(logarithms.size());
    const auto varianceAt = [&](double power) {
        std::ranges::transform(logarithms, values.begin(),
                               [power](double logarithm) { return bent(logarithm, power); });
        return learning::meanAndVariance(values).variance;
    };
    double low = -2;
    double high = 2;
    while (high - low > 1e-3) {
        const double step = (high - low) / std::numbers::phi;
        if (varianceAt(high - step) < varianceAt(low + step)) {
            high = low + step;
        } else {
            low = high - step;
        }
    }
    return (low + high) / 2;
}

BoxCox::Curve fitCurve(std::vector<double> values) {
    const double deviation = std::sqrt(learning::meanAndVariance(values).variance);
    if (deviation == 0) {
        return {0, 0, 1, 1};
    }
    const double least = std::ranges::min(values);
    BoxCox::Curve curve;
    curve.shift = least > 0 ? 0 : 0.1 * deviation - least;
    for (double& value : values) {
        value = std::log(value + curve.shift);
    }
    const double meanLogarithm = learning::meanAndVariance(values).mean;
    for (double& value : values) {
        value -= meanLogarithm;
    }
    curve.scale = std::exp(-meanLogarithm);
    curve.power = likeliestPower(values);
    curve.floor = (least + curve.shift) * curve.scale / 2;
    return curve;
}

} // namespace

std::vector<float> BoxCox::operator()(std::span<const float> features) const {
    assert(features.size() == curves.size());
    std::vector<float> result(features.begin(), features.end());
    for (std::size_t index = 0; index < result.size(); ++index) {
        if (std::isfinite(result[index])) {
            const Curve& curve = curves[index];
            const double x = std::max((result[index] + curve.shift) * curve.scale, curve.floor);
            result[index] = static_cast<float>(bent(std::log(x), curve.power));
        }
    }
    return result;
}

BoxCox fitBoxCox(const learning::Matrix& features) {
    BoxCox transform;
    for (std::size_t column = 0; column < features.columns(); ++column) {
        transform.curves.push_back(fitCurve(learning::finiteValues(features, column)));
    }
    return transform;
}

} // namespace sonomorph::classifiers
