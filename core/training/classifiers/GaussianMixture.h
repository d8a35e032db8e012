#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/analysis/learning/Examples.h"

#include <cstdint>
#include <memory>

namespace sonomorph::classifiers {

struct MixtureOptions {
    std::size_t components = 1; ///< at most, per class; 1 gives a plain Gaussian model
    bool fullCovariance = false;
    double ridge = 0.01; ///< added to every variance, so that few examples are enough
    std::uint64_t seed = 1;
};

/// Models each class as a mixture of Gaussians, by expectation-maximisation (Peeters and Deruty,
/// III-A). Features must be finite, here and when classifying.
std::unique_ptr<learning::Classifier> fitGaussianMixtures(const learning::Examples& examples,
                                                          const MixtureOptions& options);

} // namespace sonomorph::classifiers
