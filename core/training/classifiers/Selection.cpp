#include "core/training/classifiers/Selection.h"

#include "core/analysis/learning/Standardiser.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace sonomorph::classifiers {
namespace {

double dot(std::span<const double> first, std::span<const double> second) {
    return std::inner_product(first.begin(), first.end(), second.begin(), 0.0);
}

/// Removes the part of every row that lies along `direction`.
void projectOut(learning::DoubleMatrix& rows, const std::vector<double>& direction) {
    const double squaredLength = dot(direction, direction);
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        const double along = dot(rows.row(row), direction) / squaredLength;
        for (std::size_t index = 0; index < direction.size(); ++index) {
            rows(row, index) -= along * direction[index];
        }
    }
}

/// The between-class share of the variance of a centred feature that is scaled by `rootWeights`.
double inertiaRatio(std::span<const double> feature, std::span<const double> rootWeights,
                    const learning::Examples& examples) {
    const double total = dot(feature, feature);
    if (total < 1e-8) {
        return 0;
    }
    std::vector<double> sums(examples.classCount);
    std::vector<double> shares(examples.classCount);
    for (std::size_t row = 0; row < feature.size(); ++row) {
        sums[examples.labels[row]] += rootWeights[row] * feature[row];
        shares[examples.labels[row]] += rootWeights[row] * rootWeights[row];
    }
    double between = 0;
    for (std::size_t label = 0; label < sums.size(); ++label) {
        between += shares[label] > 0 ? sums[label] * sums[label] / shares[label] : 0;
    }
    return between / total;
}

} // namespace

std::vector<std::size_t> selectByInertiaRatio(const learning::Examples& examples,
                                              std::size_t count) {
    std::vector<double> rootWeights = learning::balancedWeights(examples);
    for (double& weight : rootWeights) {
        weight = std::sqrt(weight);
    }
    // One feature a row, scaled so that plain dot products are weighted ones.
    const learning::Matrix standard =
        learning::transformed(examples.features, learning::fitStandardiser(examples.features));
    learning::DoubleMatrix features(standard.columns(), standard.rows());
    for (std::size_t row = 0; row < standard.rows(); ++row) {
        for (std::size_t feature = 0; feature < standard.columns(); ++feature) {
            features(feature, row) = rootWeights[row] * standard(row, feature);
        }
    }
    projectOut(features, rootWeights);

    std::vector<std::size_t> chosen;
    std::vector<double> ratios(features.rows());
    double threshold = 0;
    while (chosen.size() < count) {
        for (std::size_t feature = 0; feature < features.rows(); ++feature) {
            ratios[feature] = inertiaRatio(features.row(feature), rootWeights, examples);
        }
        const auto best =
            static_cast<std::size_t>(std::ranges::max_element(ratios) - ratios.begin());
        if (ratios[best] <= threshold) {
            break;
        }
        threshold = std::max(threshold, ratios[best] / 100);
        chosen.push_back(best);
        projectOut(features, {features.row(best).begin(), features.row(best).end()});
    }
    return chosen.empty() ? std::vector<std::size_t>{0} : chosen;
}

std::vector<std::size_t>
selectForward(std::size_t columnCount, std::size_t count,
              const std::function<double(std::span<const std::size_t> columns)>& score) {
    std::vector<std::size_t> chosen;
    double bestScore = -std::numeric_limits<double>::infinity();
    while (chosen.size() < count) {
        std::vector<std::size_t> best;
        for (std::size_t column = 0; column < columnCount; ++column) {
            if (std::ranges::find(chosen, column) != chosen.end()) {
                continue;
            }
            std::vector<std::size_t> trial = chosen;
            trial.push_back(column);
            if (const double trialScore = score(trial); trialScore > bestScore) {
                bestScore = trialScore;
                best = std::move(trial);
            }
        }
        if (best.empty()) {
            break;
        }
        chosen = std::move(best);
    }
    return chosen;
}

} // namespace sonomorph::classifiers
