#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace sonomorph::learning {

/// A fitted model. It never changes, so threads may share one.
class Classifier {
public:
    virtual ~Classifier() = default;

    /// One value a class, adding up to 1, as if all classes were equally common.
    virtual std::vector<float> probabilities(std::span<const float> features) const = 0;

    /// The likeliest class.
    std::size_t classify(std::span<const float> features) const {
        const std::vector<float> all = probabilities(features);
        return static_cast<std::size_t>(std::ranges::max_element(all) - all.begin());
    }
};

/// Turns logarithms of weights into shares of their sum, and returns the logarithm of that sum.
template <class Number>
Number softmax(std::span<Number> values) {
    const Number top = *std::max_element(values.begin(), values.end());
    Number sum = 0;
    for (Number& value : values) {
        // Shares that small would be denormal, which is slow.
        value = value - top < -40 ? 0 : std::exp(value - top);
        sum += value;
    }
    for (Number& value : values) {
        value /= sum;
    }
    return top + std::log(sum);
}

} // namespace sonomorph::learning
