#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"
#include "core/training/classifiers/Confusion.h"

#include <cstdint>
#include <functional>
#include <memory>

namespace sonomorph::classifiers {

/// A fold below `foldCount` for each example. A group stays in one fold, and each class is spread
/// over the folds as evenly as that allows. Features are not looked at.
std::vector<std::size_t> stratifiedFolds(const learning::Examples& examples, std::size_t foldCount,
                                         std::uint64_t seed = 1);

using Fitter = std::function<std::unique_ptr<learning::Classifier>(const learning::Examples&)>;

/// Each example's class, as predicted by a model fitted on all other folds. There must be at least
/// two folds, with any numbers.
std::vector<std::size_t> crossPredict(const learning::Examples& examples,
                                      std::span<const std::size_t> folds, const Fitter& fit);

/// The predictions of `crossPredict` against the labels.
Confusion crossValidate(const learning::Examples& examples, std::span<const std::size_t> folds,
                        const Fitter& fit);

} // namespace sonomorph::classifiers
