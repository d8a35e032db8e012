#pragma once

#include "core/analysis/learning/LinearAlgebra.h"
#include "core/training/classifiers/GaussianMixture.h"

#include <numeric>

namespace sonomorph::classifiers {

/// One component of a mixture, or one state of a hidden Markov model.
class Gaussian {
public:
    /// `weights` add up to this component's share of its mixture.
    Gaussian(const learning::Matrix& rows, std::span<const double> weights,
             const MixtureOptions& options)
        : mean_(learning::weightedMean(rows, weights)) {
        const double share = std::accumulate(weights.begin(), weights.end(), 0.0);
        logScale_ = std::log(share);
        if (options.fullCovariance) {
            learning::Whitening white = learning::whitening(
                learning::weightedCovariance(rows, weights, mean_), options.ridge);
            axes_ = std::move(white.axes);
            logScale_ -= white.logDeterminant / 2;
            return;
        }
        for (std::size_t column = 0; column < mean_.size(); ++column) {
            double squares = 0;
            for (std::size_t row = 0; row < rows.rows(); ++row) {
                const double distance = rows(row, column) - mean_[column];
                squares += weights[row] * distance * distance;
            }
            variances_.push_back(squares / share + options.ridge);
            logScale_ -= std::log(variances_.back()) / 2;
        }
    }

    /// The log of the density times the share, without a constant that all Gaussians have.
    double logDensity(std::span<const float> point) const {
        double squares = 0;
        for (std::size_t index = 0; index < variances_.size(); ++index) {
            const double distance = point[index] - mean_[index];
            squares += distance * distance / variances_[index];
        }
        for (std::size_t axis = 0; axis < axes_.rows(); ++axis) {
            double distance = 0;
            for (std::size_t index = 0; index < point.size(); ++index) {
                distance += axes_(axis, index) * (point[index] - mean_[index]);
            }
            squares += distance * distance;
        }
        return logScale_ - squares / 2;
    }

private:
    std::vector<double> mean_;
    std::vector<double> variances_; ///< of a diagonal covariance
    learning::DoubleMatrix axes_;   ///< whitening axes of a full covariance
    double logScale_ = 0;
};

} // namespace sonomorph::classifiers
