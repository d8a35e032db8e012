#include "core/training/classifiers/Projection.h"

#include "core/analysis/learning/LinearAlgebra.h"
#include "core/analysis/learning/Standardiser.h"

#include <algorithm>

namespace sonomorph::classifiers {
namespace {

learning::DoubleMatrix firstRows(const learning::DoubleMatrix& matrix, std::size_t count) {
    learning::DoubleMatrix result(std::min(count, matrix.rows()), matrix.columns());
    std::ranges::copy(matrix.values().first(result.values().size()), result.values().begin());
    return result;
}

} // namespace

std::vector<float> Projection::operator()(std::span<const float> features) const {
    assert(features.size() == centre.size());
    std::vector<float> result(axes.rows());
    for (std::size_t axis = 0; axis < axes.rows(); ++axis) {
        double sum = 0;
        for (std::size_t index = 0; index < features.size(); ++index) {
            sum += axes(axis, index) * (features[index] - centre[index]);
        }
        result[axis] = static_cast<float>(sum);
    }
    return result;
}

Projection fitPrincipalComponents(const learning::Matrix& features, std::size_t count) {
    const std::vector<double> weights(features.rows(), 1.0);
    const std::vector<double> centre = learning::weightedMean(features, weights);
    const learning::Eigensystem system =
        learning::eigensystem(learning::weightedCovariance(features, weights, centre));
    return {centre, firstRows(system.vectors, count)};
}

Projection fitDiscriminants(const learning::Examples& examples, double ridge) {
    const std::vector<double> weights = learning::balancedWeights(examples);
    learning::Matrix classMeans;
    learning::Matrix residuals = examples.features;
    for (std::size_t label = 0; label < examples.classCount; ++label) {
        if (std::ranges::find(examples.labels, label) == examples.labels.end()) {
            continue;
        }
        std::vector<double> ownWeights(examples.size());
        for (std::size_t row = 0; row < examples.size(); ++row) {
            ownWeights[row] = examples.labels[row] == label ? weights[row] : 0;
        }
        const std::vector<double> exactMean = learning::weightedMean(examples.features, ownWeights);
        const std::vector<float> mean(exactMean.begin(), exactMean.end());
        classMeans.appendRow(mean);
        for (std::size_t row = 0; row < examples.size(); ++row) {
            if (examples.labels[row] == label) {
                const std::span<float> values = residuals.row(row);
                std::ranges::transform(values, mean, values.begin(), std::minus<>());
            }
        }
    }

    // After within-class whitening, the best axes are the principal components of the class means.
    const std::vector<double> origin(residuals.columns());
    const Projection rounding{
        learning::weightedMean(examples.features, weights),
        learning::whitening(learning::weightedCovariance(residuals, weights, origin), ridge).axes};
    const Projection spread =
        fitPrincipalComponents(learning::transformed(classMeans, rounding),
                               std::max<std::size_t>(classMeans.rows() - 1, 1));
    return {rounding.centre, learning::product(spread.axes, rounding.axes)};
}

} // namespace sonomorph::classifiers
