#include "core/learning/Chain.h"

#include "core/learning/BoxCox.h"
#include "core/learning/CrossValidation.h"
#include "core/learning/GaussianMixture.h"
#include "core/learning/Neighbours.h"
#include "core/learning/Projection.h"
#include "core/learning/Selection.h"

namespace sonomorph {
namespace {

using Transform = std::function<std::vector<float>(std::span<const float>)>;

class FittedChain final : public Classifier {
public:
    FittedChain(std::vector<Transform> steps, std::unique_ptr<Classifier> model)
        : steps_(std::move(steps)), model_(std::move(model)) {}

    std::vector<float> probabilities(std::span<const float> features) const override {
        std::vector<float> values(features.begin(), features.end());
        for (const Transform& step : steps_) {
            values = step(values);
        }
        return model_->probabilities(values);
    }

private:
    std::vector<Transform> steps_;
    std::unique_ptr<Classifier> model_;
};

std::vector<std::size_t> selectByRecall(Examples examples, const Chain& chain) {
    const std::vector<std::size_t> folds = stratifiedFolds(examples, 5, chain.seed);
    if (std::ranges::max(folds) == 0) {
        return selectByInertiaRatio(examples, chain.selectedCount);
    }
    examples.features = transformed(examples.features, fitStandardiser(examples.features));
    const Fitter fit = [](const Examples& part) { return fitGaussianMixtures(part, {}); };
    return selectForward(
        examples.features.columns(), chain.selectedCount,
        [&](std::span<const std::size_t> columns) {
            return crossValidate(withColumns(examples, columns), folds, fit).meanRecall(1).value();
        });
}

Transform fitSelection(const Examples& examples, const Chain& chain) {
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

std::unique_ptr<Classifier> fitModel(const Examples& examples, const Chain& chain) {
    if (chain.model == Chain::Model::Neighbours) {
        return fitNeighbours(examples, chain.neighbours);
    }
    if (chain.model == Chain::Model::Network) {
        return std::make_unique<Network>(Network::fit(examples, chain.network));
    }
    return fitGaussianMixtures(examples, {.components = chain.mixtureComponents,
                                          .fullCovariance = chain.fullCovariance,
                                          .seed = chain.seed});
}

} // namespace

std::unique_ptr<Classifier> fitChain(const Examples& examples, const Chain& chain) {
    assert(examples.size() > 0 && examples.features.columns() > 0);
    Examples current = examples;
    std::vector<Transform> steps;
    const auto append = [&](Transform step) {
        current.features = transformed(current.features, step);
        steps.push_back(std::move(step));
    };
    if (chain.selection != Chain::Selection::None) {
        append(fitSelection(current, chain));
    }
    if (chain.boxCox) {
        append(fitBoxCox(current.features));
    }
    append(fitStandardiser(current.features));
    if (chain.principalComponents > 0) {
        append(fitPrincipalComponents(current.features, chain.principalComponents));
    }
    if (chain.discriminants) {
        // The more features there are for each example, the less their covariance can be trusted.
        const double crowding =
            static_cast<double>(current.features.columns()) / static_cast<double>(current.size());
        append(fitDiscriminants(current, 0.001 + 0.2 * crowding));
    }
    return std::make_unique<FittedChain>(std::move(steps), fitModel(current, chain));
}

} // namespace sonomorph
