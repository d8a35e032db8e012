#include "core/analysis/learning/Examples.h"

#include <algorithm>

namespace sonomorph::learning {

Examples withRows(const Examples& examples, std::span<const std::size_t> rows) {
    Examples chosen{Matrix(0, examples.features.columns()), {}, examples.classCount};
    for (const std::size_t row : rows) {
        chosen.features.appendRow(examples.features.row(row));
        chosen.labels.push_back(examples.labels[row]);
        if (!examples.weights.empty()) {
            chosen.weights.push_back(examples.weights[row]);
        }
        if (!examples.groups.empty()) {
            chosen.groups.push_back(examples.groups[row]);
        }
    }
    return chosen;
}

Examples withColumns(const Examples& examples, std::span<const std::size_t> columns) {
    Examples chosen{Matrix(examples.size(), columns.size()), examples.labels, examples.classCount,
                    examples.weights, examples.groups};
    for (std::size_t row = 0; row < examples.size(); ++row) {
        for (std::size_t index = 0; index < columns.size(); ++index) {
            chosen.features(row, index) = examples.features(row, columns[index]);
        }
    }
    return chosen;
}

std::vector<double> balancedWeights(const Examples& examples) {
    std::vector<double> weights(examples.size(), 1.0);
    std::ranges::copy(examples.weights, weights.begin());
    std::vector<double> totals(examples.classCount);
    for (std::size_t row = 0; row < examples.size(); ++row) {
        totals[examples.labels[row]] += weights[row];
    }
    const auto present =
        static_cast<double>(std::ranges::count_if(totals, [](double total) { return total > 0; }));
    for (std::size_t row = 0; row < examples.size(); ++row) {
        weights[row] /= totals[examples.labels[row]] * present;
    }
    return weights;
}

} // namespace sonomorph::learning
