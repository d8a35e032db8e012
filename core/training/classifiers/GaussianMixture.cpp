#include "core/training/classifiers/GaussianMixture.h"

#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/training/classifiers/Gaussian.h"

#include <limits>
#include <numeric>

namespace sonomorph::classifiers {
namespace {

constexpr std::size_t leastExamplesPerComponent = 4;

using Mixture = std::vector<Gaussian>;

/// Also leaves each component's responsibility in `parts`.
double logDensity(const Mixture& mixture, std::span<const float> point,
                  std::vector<double>& parts) {
    parts.clear();
    for (const Gaussian& component : mixture) {
        parts.push_back(component.logDensity(point));
    }
    return learning::softmax<double>(parts);
}

/// Gives each row to the nearest of `count` rows drawn far apart, as k-means++ does.
learning::DoubleMatrix firstMemberships(const learning::Matrix& rows,
                                        std::span<const double> weights, std::size_t count,
                                        learning::Random& random) {
    std::vector<double> distances(rows.rows(), std::numeric_limits<double>::infinity());
    std::vector<std::size_t> owners(rows.rows());
    std::size_t centre = random.below(rows.rows());
    for (std::size_t component = 0; component < count; ++component) {
        for (std::size_t row = 0; row < rows.rows(); ++row) {
            const double distance = dsp::squaredDistance(rows.row(row), rows.row(centre));
            if (distance < distances[row]) {
                distances[row] = distance;
                owners[row] = component;
            }
        }
        double left = random.uniform(0, std::accumulate(distances.begin(), distances.end(), 0.0));
        for (centre = 0; centre + 1 < rows.rows() && left >= distances[centre]; ++centre) {
            left -= distances[centre];
        }
    }
    learning::DoubleMatrix memberships(count, rows.rows());
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        memberships(owners[row], row) = weights[row];
    }
    return memberships;
}

Mixture fitMixture(const learning::Examples& examples, const MixtureOptions& options,
                   learning::Random& random) {
    const learning::Matrix& rows = examples.features;
    const std::vector<double> weights = learning::balancedWeights(examples);
    const std::size_t count =
        std::clamp<std::size_t>(rows.rows() / leastExamplesPerComponent, 1, options.components);
    learning::DoubleMatrix memberships = firstMemberships(rows, weights, count, random);
    Mixture mixture;
    std::vector<double> parts;
    double previous = -std::numeric_limits<double>::infinity();
    for (int round = 0; round < 100; ++round) {
        mixture.clear();
        for (std::size_t component = 0; component < memberships.rows(); ++component) {
            const std::span<const double> own = memberships.row(component);
            if (std::accumulate(own.begin(), own.end(), 0.0) > 1e-9) {
                mixture.emplace_back(rows, own, options);
            }
        }
        if (mixture.size() == 1) {
            break;
        }
        memberships = learning::DoubleMatrix(mixture.size(), rows.rows());
        double likelihood = 0;
        for (std::size_t row = 0; row < rows.rows(); ++row) {
            likelihood += weights[row] * logDensity(mixture, rows.row(row), parts);
            for (std::size_t component = 0; component < parts.size(); ++component) {
                memberships(component, row) = weights[row] * parts[component];
            }
        }
        if (likelihood - previous < 1e-4) {
            break;
        }
        previous = likelihood;
    }
    return mixture;
}

class MixtureClassifier final : public learning::Classifier {
public:
    explicit MixtureClassifier(std::vector<Mixture> classes) : classes_(std::move(classes)) {}

    std::vector<float> probabilities(std::span<const float> features) const override {
        std::vector<double> values(classes_.size(), -std::numeric_limits<double>::infinity());
        std::vector<double> parts;
        for (std::size_t label = 0; label < classes_.size(); ++label) {
            if (!classes_[label].empty()) {
                values[label] = logDensity(classes_[label], features, parts);
            }
        }
        learning::softmax<double>(values);
        return {values.begin(), values.end()};
    }

private:
    std::vector<Mixture> classes_;
};

} // namespace

std::unique_ptr<learning::Classifier> fitGaussianMixtures(const learning::Examples& examples,
                                                          const MixtureOptions& options) {
    assert(examples.size() > 0 && options.components > 0);
    std::vector<std::vector<std::size_t>> rowsByClass(examples.classCount);
    for (std::size_t row = 0; row < examples.size(); ++row) {
        rowsByClass[examples.labels[row]].push_back(row);
    }
    learning::Random random(options.seed);
    std::vector<Mixture> classes;
    classes.reserve(rowsByClass.size());
    for (const std::vector<std::size_t>& rows : rowsByClass) {
        classes.push_back(rows.empty()
                              ? Mixture()
                              : fitMixture(learning::withRows(examples, rows), options, random));
    }
    return std::make_unique<MixtureClassifier>(std::move(classes));
}

} // namespace sonomorph::classifiers
