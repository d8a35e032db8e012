#include "core/similarity/Embedding.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/learning/LinearAlgebra.h"

#include <algorithm>
#include <cmath>

namespace sonomorph {
namespace {

/// As a share of the mean variance among copies. It keeps the directions in which copies happen
/// never to differ from being blown up.
constexpr double ridge = 0.15;

Matrix quantilesOf(const Matrix& originals) {
    Matrix quantiles(originals.columns(), Embedding::quantileCount);
    for (std::size_t column = 0; column < originals.columns(); ++column) {
        std::vector<float> values(originals.rows());
        for (std::size_t row = 0; row < values.size(); ++row) {
            values[row] = std::isnan(originals(row, column)) ? 0 : originals(row, column);
        }
        for (std::size_t index = 0; index < Embedding::quantileCount; ++index) {
            const float share = static_cast<float>(index) / (Embedding::quantileCount - 1);
            quantiles(column, index) = quantile(values, std::lerp(0.01F, 0.99F, share));
        }
    }
    return quantiles;
}

DoubleMatrix transposed(const DoubleMatrix& matrix) {
    DoubleMatrix result(matrix.columns(), matrix.rows());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (std::size_t column = 0; column < matrix.columns(); ++column) {
            result(column, row) = matrix(row, column);
        }
    }
    return result;
}

DoubleMatrix whiteningOfCopies(const Embedding& embedding, const Matrix& ranks,
                               std::span<const AlteredRow> copies) {
    Matrix changes;
    std::vector<double> weights;
    for (const AlteredRow& copy : copies) {
        std::vector<float> change = embedding.ranksOf(copy.features);
        addScaled(ranks.row(copy.original), -1, change);
        changes.appendRow(change);
        weights.push_back(copy.weight);
    }
    const DoubleMatrix covariance =
        weightedCovariance(changes, weights, std::vector<double>(ranks.columns()));
    double meanVariance = 1e-6;
    for (std::size_t column = 0; column < ranks.columns(); ++column) {
        meanVariance += covariance(column, column) / static_cast<double>(ranks.columns());
    }
    return whitening(covariance, ridge * meanVariance).axes;
}

} // namespace

std::vector<float> Embedding::ranksOf(std::span<const float> features) const {
    assert(features.size() == quantiles.rows());
    std::vector<float> ranks(features.size());
    for (std::size_t index = 0; index < features.size(); ++index) {
        const std::span<const float> steps = quantiles.row(index);
        // A step is never narrower than this, so rounding cannot throw a common value across it.
        const float narrowest = 0.004F * (steps.back() - steps.front()) + 1e-6F;
        for (std::size_t step = 0; step + 1 < steps.size() && !std::isnan(features[index]);
             ++step) {
            const float halfWidth = std::max((steps[step + 1] - steps[step]) / 2, narrowest);
            const float offset = features[index] - (steps[step] + steps[step + 1]) / 2;
            ranks[index] += std::clamp(offset / halfWidth, -1.0F, 1.0F) / (quantileCount - 1);
        }
    }
    return ranks;
}

std::vector<float> Embedding::operator()(std::span<const float> features) const {
    const std::vector<float> ranks = ranksOf(features);
    std::vector<float> coordinates(axes.rows());
    for (std::size_t axis = 0; axis < coordinates.size(); ++axis) {
        coordinates[axis] = dot(ranks, axes.row(axis));
    }
    return coordinates;
}

Embedding fitEmbedding(const Matrix& originals, std::span<const AlteredRow> copies,
                       std::size_t dimensions) {
    assert(dimensions <= originals.columns() && !copies.empty());
    Embedding embedding{quantilesOf(originals), Matrix(dimensions, originals.columns())};
    Matrix ranks;
    for (std::size_t row = 0; row < originals.rows(); ++row) {
        ranks.appendRow(embedding.ranksOf(originals.row(row)));
    }
    const DoubleMatrix whiten = whiteningOfCopies(embedding, ranks, copies);
    const DoubleMatrix spread = weightedCovariance(ranks, std::vector<double>(ranks.rows(), 1),
                                                   std::vector<double>(ranks.columns()));
    const Eigensystem principal = eigensystem(product(product(whiten, spread), transposed(whiten)));
    const DoubleMatrix axes = product(principal.vectors, whiten);
    double variance = 1e-12;
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        variance += principal.values[axis];
    }
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        for (std::size_t column = 0; column < axes.columns(); ++column) {
            embedding.axes(axis, column) =
                static_cast<float>(axes(axis, column) / std::sqrt(variance));
        }
    }
    return embedding;
}

} // namespace sonomorph
