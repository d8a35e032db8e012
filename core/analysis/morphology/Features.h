#pragma once

#include <cmath>
#include <span>
#include <vector>

namespace sonomorph::morphology {

/// The numbers that a model decides on. Their order is part of the fitted model.
using Features = std::vector<float>;

inline void append(Features& features, std::span<const float> values) {
    features.insert(features.end(), values.begin(), values.end());
}

inline void append(Features& features, std::initializer_list<float> values) {
    features.insert(features.end(), values);
}

/// Follows `value` while it is small against `scale`, and levels off at -1 and 1.
inline float saturated(float value, float scale) {
    return std::tanh(value / scale);
}

/// A quality that takes time to show, such as steadiness, is half as marked in `halfS`.
inline float lasting(double lengthS, double halfS) {
    return static_cast<float>(lengthS / (lengthS + halfS));
}

/// Seconds on a logarithmic scale that levels off below 10 ms and ends at 20 s.
inline float logSeconds(double seconds) {
    return static_cast<float>(std::log2(std::fmin(seconds, 20) + 0.01));
}

} // namespace sonomorph::morphology
