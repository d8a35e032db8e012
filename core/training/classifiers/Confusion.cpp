#include "core/training/classifiers/Confusion.h"

#include <numeric>

namespace sonomorph::classifiers {

std::size_t Confusion::exampleCount(std::size_t actual) const {
    const std::span<const std::size_t> row = counts_.row(actual);
    return std::accumulate(row.begin(), row.end(), std::size_t{0});
}

std::optional<double> Confusion::recall(std::size_t actual) const {
    const std::size_t examples = exampleCount(actual);
    if (examples == 0) {
        return std::nullopt;
    }
    return static_cast<double>(count(actual, actual)) / static_cast<double>(examples);
}

std::optional<double> Confusion::meanRecall(std::size_t leastExamples) const {
    double sum = 0;
    int classes = 0;
    for (std::size_t actual = 0; actual < classCount(); ++actual) {
        const std::optional<double> own = recall(actual);
        if (own && exampleCount(actual) >= leastExamples) {
            sum += *own;
            ++classes;
        }
    }
    return classes > 0 ? std::optional(sum / classes) : std::nullopt;
}

} // namespace sonomorph::classifiers
