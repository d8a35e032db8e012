#include "core/training/classifiers/Chain.h"

#include "core/training/classifiers/BoxCox.h"
#include "core/training/classifiers/CrossValidation.h"
#include "core/training/classifiers/GaussianMixture.h"
#include "core/training/classifiers/Neighbours.h"
#include "core/training/classifiers/Projection.h"
#include "core/training/classifiers/Rules.h"
#include "core/training/classifiers/Selection.h"

namespace sonomorph::classifiers {
namespace {

class FittedChain final : public learning::Classifier {
public:
    FittedChain(Transform steps, std::unique_ptr<learning::Classifier> model)
        : steps_(std::move(steps)), model_(std::move(model)) {}

    std::vector<float> probabilities(std::span<const float> features) const override {
        return model_->probabilities(steps_(features));
    }

private:
    Transform steps_;
    std::unique_ptr<learning::Classifier> model_;
};

std::vector<std::size_t> selectByRecall(learning::Examples examples, const Chain& chain) {
    const std::vector<std::size_t> folds = stratifiedFolds(examples, 5, chain.seed);
    if (std::ranges::max(folds) == 0) {
        return selectByInertiaRatio(examples, chain.selectedCount);
    }
    examples.features =
        learning::transformed(examples.features, learning::fitStandardiser(examples.features));
    const Fitter fit = [](const learning::Examples& part) { return fitGaussianMixtures(part, {}); };
    return selectForward(examples.features.columns(), chain.selectedCount,
                         [&](std::span<const std::size_t> columns) {
                             return crossValidate(learning::withColumns(examples, columns), folds,
                                                  fit)
                                 .meanRecall(1)
                                 .value();
                         });
}

Transform fitSelection(const learning::Examples& examples, const Chain& chain) {
    return [columns = chain.selection == Chain::Selection::Forward
                          ? selectByRecall(examples, chain)
                          : selectByInertiaRatio(examples, chain.selectedCount)](
               std::span<const float> features) {
        std::vector<float> chosen(columns.size());
        for (std::size_t index = 0; index < columns.size(); ++index) {
            chosen[index] = features[columns[index]];
        }
        return chosen;
    };
}

std::unique_ptr<learning::Classifier> fitModel(const learning::Examples& examples,
                                               const Chain& chain) {
    if (chain.model == Chain::Model::Neighbours) {
        return fitNeighbours(examples, chain.neighbours);
    }
    if (chain.model == Chain::Model::Network) {
        return std::make_unique<learning::Network>(learning::Network::fit(examples, chain.network));
    }
    return fitGaussianMixtures(examples, {.components = chain.mixtureComponents,
                                          .fullCovariance = chain.fullCovariance,
                                          .seed = chain.seed});
}

} // namespace

Transform fitSteps(learning::Examples& examples, const Chain& chain) {
    std::vector<Transform> steps;
    const auto append = [&](Transform step) {
        examples.features = learning::transformed(examples.features, step);
        steps.push_back(std::move(step));
    };
    if (chain.selection != Chain::Selection::None) {
        append(fitSelection(examples, chain));
    }
    if (chain.boxCox) {
        append(fitBoxCox(examples.features));
    }
    append(learning::fitStandardiser(examples.features));
    if (chain.principalComponents > 0) {
        append(fitPrincipalComponents(examples.features, chain.principalComponents));
    }
    if (chain.discriminants) {
        // The ridge grows with the features per example, as the covariance becomes less reliable.
        const double crowding =
            static_cast<double>(examples.features.columns()) / static_cast<double>(examples.size());
        append(fitDiscriminants(examples, 0.001 + 0.2 * crowding));
    }
    return [steps](std::span<const float> features) {
        std::vector<float> values(features.begin(), features.end());
        for (const Transform& step : steps) {
            values = step(values);
        }
        return values;
    };
}

std::unique_ptr<learning::Classifier> fitChain(const learning::Examples& examples,
                                               const Chain& chain) {
    assert(examples.size() > 0 && examples.features.columns() > 0 &&
           chain.model != Chain::Model::Markov);
    if (chain.model == Chain::Model::Rules) {
        return std::make_unique<RuleList>(examples);
    }
    learning::Examples transformed = examples;
    Transform steps = fitSteps(transformed, chain);
    return std::make_unique<FittedChain>(std::move(steps), fitModel(transformed, chain));
}

} // namespace sonomorph::classifiers
