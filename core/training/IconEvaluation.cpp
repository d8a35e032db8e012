#include "core/training/IconEvaluation.h"

#include "core/analysis/Analyse.h"
#include "core/base/Parallel.h"
#include "core/training/Folds.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

/// Fits the models of each fold, and says which fold each sound is in.
Result<std::vector<std::size_t>> fitFolds(std::span<const LabelledSound> sounds,
                                          const IconExperiment& experiment,
                                          std::span<morphology::ProfileModels> models) {
    std::vector<std::size_t> folds;
    for (const morphology::Profile profile : morphology::modelledProfiles) {
        if (!canBeFitted(sounds, profile)) {
            continue;
        }
        const Result<Material> material = gatherMaterial(sounds, profile, true);
        if (!material) {
            return material.failure();
        }
        if (folds.empty()) {
            folds = foldsOfSounds(sounds, *material, experiment.groupCell, experiment.foldCount);
        }
        forEachInParallel(models.size(), [&](std::size_t fold) {
            models[fold][profile] = std::make_shared<learning::Network>(learning::Network::fit(
                examplesOutside(*material, folds, fold), shippedOptions(profile)));
        });
    }
    return folds;
}

} // namespace

Result<std::vector<Shapes>> shapesAcrossFolds(std::span<const LabelledSound> sounds,
                                              const IconExperiment& experiment) {
    std::vector<morphology::ProfileModels> models(experiment.foldCount,
                                                  morphology::shippedModels());
    const Result<std::vector<std::size_t>> folds = experiment.isShipped
                                                       ? std::vector<std::size_t>(sounds.size())
                                                       : fitFolds(sounds, experiment, models);
    if (!folds) {
        return folds.failure();
    }
    std::vector<Shapes> shapes(experiment.scoredCount);
    std::vector<std::optional<Failure>> failures(shapes.size());
    forEachInParallel(shapes.size(), [&](std::size_t index) {
        const Result<analysis::Analysis> analysis =
            analysis::analyseFile(sounds[index].path, {.models = &models[(*folds)[index]]});
        if (!analysis) {
            failures[index] = failureIn(sounds[index].path, analysis.failure());
            return;
        }
        shapes[index].push_back(analysis->whole.shape);
        for (const analysis::Part& event : analysis->events) {
            shapes[index].push_back(event.shape);
        }
    });
    const auto failed = std::ranges::find_if(failures, &std::optional<Failure>::has_value);
    if (failed != failures.end()) {
        return **failed;
    }
    return shapes;
}

Outcome outcomeOf(std::span<const LabelledSound> sounds, std::span<const Shapes> shapes,
                  morphology::Profile profile) {
    Outcome outcome{classNamesOf(sounds, profile)};
    const std::size_t unjudged =
        profile == morphology::Profile::Gesture ? morphology::noGesture : outcome.classNames.size();
    outcome.classNames.emplace_back("-");
    for (std::size_t index = 0; index < shapes.size(); ++index) {
        const morphology::Shape& whole = shapes[index].front();
        const std::optional<morphology::Verdict>& verdict = whole.verdicts[profile];
        if (const std::optional<morphology::ClassIndex> label =
                sounds[index].labels.classes[profile]) {
            outcome.predictions.push_back(
                {index, *label, verdict ? verdict->classIndex : unjudged, whole.periodS});
        }
    }
    return outcome;
}

std::vector<std::size_t> resultsOfIcon(std::span<const Shapes> shapes, morphology::Profile profile,
                                       morphology::ClassIndex classIndex, bool withNear) {
    std::vector<float> scores(shapes.size(), -INFINITY);
    std::vector<std::size_t> results;
    for (std::size_t index = 0; index < shapes.size(); ++index) {
        for (const morphology::Shape& shape : shapes[index]) {
            if (shape.answersTo(profile, classIndex)) {
                const morphology::Verdict& verdict = *shape.verdicts[profile];
                scores[index] =
                    std::max(scores[index],
                             verdict.classIndex == classIndex
                                 ? morphology::scoreOf(verdict)
                                 : morphology::scoreOfSecond(shape.chances[profile][classIndex]));
            } else if (withNear) {
                scores[index] = std::max(
                    scores[index],
                    -1.0F - static_cast<float>(shape.chances[profile].surprisals[classIndex]));
            }
        }
        if (scores[index] > -INFINITY) {
            results.push_back(index);
        }
    }
    std::ranges::stable_sort(results, std::greater<>(),
                             [&](std::size_t index) { return scores[index]; });
    return results;
}

} // namespace sonomorph::training
