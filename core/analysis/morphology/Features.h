#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace sonomorph::morphology {

/// The input vector of a model. Its order is part of the fitted model.
using Features = std::vector<float>;

inline void append(Features& features, std::span<const float> values) {
    features.insert(features.end(), values.begin(), values.end());
}

inline void append(Features& features, std::initializer_list<float> values) {
    features.insert(features.end(), values);
}

/// A soft limiter: about `value / scale` for small values, levelling off at -1 and 1.
inline float saturated(float value, float scale) {
    return std::tanh(value / scale);
}

/// A weight for qualities that take time to show, such as steadiness: 0.5 at `halfS`, then up to 1.
inline float lasting(double lengthS, double halfS) {
    return static_cast<float>(lengthS / (lengthS + halfS));
}

/// Seconds on a logarithmic scale that levels off below 10 ms and ends at 20 s.
inline float logSeconds(double seconds) {
    return static_cast<float>(std::log2(std::fmin(seconds, 20) + 0.01));
}

} // namespace sonomorph::morphology
