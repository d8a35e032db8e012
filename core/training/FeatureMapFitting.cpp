#include "core/training/FeatureMapFitting.h"

#include "core/analysis/learning/LinearAlgebra.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cassert>
#include <cmath>

namespace sonomorph::training {
namespace {

/// The ridge, as a share of the mean variance among copies. It keeps whitening from blowing up the
/// directions in which copies happen never to differ.
constexpr double ridge = 0.15;

learning::Matrix quantilesOf(const learning::Matrix& originals) {
    learning::Matrix quantiles(originals.columns(), similarity::FeatureMap::quantileCount);
    for (std::size_t column = 0; column < originals.columns(); ++column) {
        std::vector<float> values(originals.rows());
        for (std::size_t row = 0; row < values.size(); ++row) {
            values[row] = std::isnan(originals(row, column)) ? 0 : originals(row, column);
        }
        for (std::size_t index = 0; index < similarity::FeatureMap::quantileCount; ++index) {
            const float share =
                static_cast<float>(index) / (similarity::FeatureMap::quantileCount - 1);
            quantiles(column, index) = dsp::quantile(values, std::lerp(0.01F, 0.99F, share));
        }
    }
    return quantiles;
}

learning::DoubleMatrix whiteningOfCopies(const similarity::FeatureMap& featureMap,
                                         const learning::Matrix& ranks,
                                         std::span<const AlteredRow> copies) {
    learning::Matrix changes;
    std::vector<double> weights;
    for (const AlteredRow& copy : copies) {
        std::vector<float> change = featureMap.ranksOf(copy.features);
        dsp::addScaled(ranks.row(copy.original), -1, change);
        changes.appendRow(change);
        weights.push_back(copy.weight);
    }
    const learning::DoubleMatrix covariance =
        learning::weightedCovariance(changes, weights, std::vector<double>(ranks.columns()));
    double meanVariance = 1e-6;
    for (std::size_t column = 0; column < ranks.columns(); ++column) {
        meanVariance += covariance(column, column) / static_cast<double>(ranks.columns());
    }
    return learning::whitening(covariance, ridge * meanVariance).axes;
}

} // namespace

similarity::FeatureMap fitFeatureMap(const learning::Matrix& originals,
                                     std::span<const AlteredRow> copies, std::size_t dimensions) {
    assert(dimensions <= originals.columns() && !copies.empty());
    similarity::FeatureMap featureMap{quantilesOf(originals),
                                      learning::Matrix(dimensions, originals.columns())};
    learning::Matrix ranks;
    for (std::size_t row = 0; row < originals.rows(); ++row) {
        ranks.appendRow(featureMap.ranksOf(originals.row(row)));
    }
    const learning::DoubleMatrix whiten = whiteningOfCopies(featureMap, ranks, copies);
    const learning::DoubleMatrix spread = learning::weightedCovariance(
        ranks, std::vector<double>(ranks.rows(), 1), std::vector<double>(ranks.columns()));
    const learning::Eigensystem principal = learning::eigensystem(
        learning::product(learning::product(whiten, spread), learning::transposed(whiten)));
    const learning::DoubleMatrix axes = learning::product(principal.vectors, whiten);
    double variance = 1e-12;
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        variance += principal.values[axis];
    }
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        for (std::size_t column = 0; column < axes.columns(); ++column) {
            featureMap.axes(axis, column) =
                static_cast<float>(axes(axis, column) / std::sqrt(variance));
        }
    }
    return featureMap;
}

} // namespace sonomorph::training
