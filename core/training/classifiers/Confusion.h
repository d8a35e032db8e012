#pragma once

#include "core/analysis/learning/Matrix.h"

#include <cstddef>
#include <optional>

namespace sonomorph::classifiers {

/// A confusion matrix: how often the examples of each class were predicted as each class.
class Confusion {
public:
    explicit Confusion(std::size_t classCount) : counts_(classCount, classCount) {}

    void add(std::size_t actual, std::size_t predicted) { ++counts_(actual, predicted); }

    std::size_t classCount() const { return counts_.rows(); }
    std::size_t count(std::size_t actual, std::size_t predicted) const {
        return counts_(actual, predicted);
    }
    std::size_t exampleCount(std::size_t actual) const;

    /// The share of the class that was recognised, from 0 to 1; none without examples.
    std::optional<double> recall(std::size_t actual) const;

    /// Over the classes with at least `leastExamples`; none if there is no such class.
    std::optional<double> meanRecall(std::size_t leastExamples = 5) const;

private:
    learning::BasicMatrix<std::size_t> counts_;
};

} // namespace sonomorph::classifiers
