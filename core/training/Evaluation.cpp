#include "core/training/Evaluation.h"

#include "core/analysis/Analyse.h"
#include "core/analysis/Recorder.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/analysis/morphology/Morphology.h"
#include "core/analysis/morphology/ProfileModels.h"
#include "core/base/Parallel.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/training/FeatureSets.h"
#include "core/training/Folds.h"
#include "core/training/FrameEvaluation.h"
#include "core/training/Material.h"

#include <cmath>
#include <set>

namespace sonomorph::training {
namespace {

/// The cross-validated class of each original. Fails if one fold holds them all.
Result<std::vector<std::size_t>> predictAcrossFolds(std::span<const LabelledSound> sounds,
                                                    const Material& material,
                                                    std::span<const std::size_t> folds,
                                                    const Experiment& experiment) {
    const learning::Examples& examples = material.examples;
    std::vector<std::vector<std::size_t>> scored(experiment.foldCount);
    for (std::size_t row = 0; row < material.originals; ++row) {
        scored[folds[examples.groups[row]]].push_back(row);
    }
    for (std::size_t fold = 0; fold < experiment.foldCount; ++fold) {
        if (examplesOutside(material, folds, fold).size() == 0) {
            return Failure{"there are too few labelled sounds, or groups, to make two folds"};
        }
    }
    if (experiment.chain->model == classifiers::Chain::Model::Markov) {
        return predictFromFrames(sounds, material, folds, experiment);
    }
    std::vector<std::size_t> predictions(material.originals);
    forEachInParallel(experiment.foldCount, [&](std::size_t fold) {
        if (!scored[fold].empty()) {
            const std::unique_ptr<learning::Classifier> model =
                classifiers::fitChain(examplesOutside(material, folds, fold), *experiment.chain);
            for (const std::size_t row : scored[fold]) {
                predictions[row] = model->classify(examples.features.row(row));
            }
        }
    });
    return predictions;
}

std::vector<std::size_t> predictAsShipped(const Material& material, morphology::Profile profile) {
    std::vector<std::size_t> predictions;
    predictions.reserve(material.originals);
    for (std::size_t row = 0; row < material.originals; ++row) {
        predictions.push_back(
            morphology::shippedModels()[profile]->classify(material.examples.features.row(row)));
    }
    return predictions;
}

} // namespace

std::vector<std::string> classNamesOf(std::span<const LabelledSound> sounds,
                                      std::optional<morphology::Profile> profile) {
    if (profile) {
        return labelsOf(*profile);
    }
    std::set<std::string> names;
    for (const LabelledSound& sound : sounds) {
        names.insert(sound.cells[0]);
    }
    names.erase("");
    return {names.begin(), names.end()};
}

Result<Outcome> Evaluator::run(const Experiment& experiment) {
    Outcome outcome{classNamesOf(sounds_, experiment.profile)};
    Result<Material> material = Failure{};
    if (experiment.descriptorSets.empty()) {
        material =
            gatherMaterial(sounds_, *experiment.profile, experiment.widened && experiment.chain);
    } else if (const Result<learning::Examples> examples =
                   descriptorExamples(experiment, outcome.classNames)) {
        material = Material{*examples, examples->size()};
    } else {
        material = examples.failure();
    }
    if (!material) {
        return material.failure();
    }
    const Result<std::vector<std::size_t>> predicted =
        experiment.chain
            ? predictAcrossFolds(
                  sounds_, *material,
                  foldsOfSounds(sounds_, *material, experiment.groupCell, experiment.foldCount),
                  experiment)
            : predictAsShipped(*material, *experiment.profile);
    if (!predicted) {
        return predicted.failure();
    }
    for (std::size_t row = 0; row < material->originals; ++row) {
        Prediction& prediction = outcome.predictions.emplace_back(Prediction{
            material->examples.groups[row], material->examples.labels[row], (*predicted)[row]});
        prediction.periodS = estimatedPeriodS(experiment, prediction);
    }
    if (experiment.chain && experiment.chain->model == classifiers::Chain::Model::Rules) {
        outcome.rules = classifiers::RuleList(material->examples).rules();
        for (const std::size_t key : pickKeys(experiment.descriptorSets, experiment.profile)) {
            const descriptors::SummaryKey& named = descriptors::summaryKeys()[key];
            outcome.featureNames.push_back(
                named.statistic == "variance" ? "sqrt(" + named.name + ")" : named.name);
        }
    }
    return outcome;
}

Result<learning::Examples> Evaluator::descriptorExamples(const Experiment& experiment,
                                                         std::span<const std::string> classNames) {
    std::vector<std::optional<Failure>> failures(sounds_.size());
    descriptors_.resize(sounds_.size());
    forEachInParallel(sounds_.size(), [&](std::size_t index) {
        if (descriptors_[index].empty()) {
            Result<analysis::Analysis> analysis =
                analysis::analyseFile(sounds_[index].path, {.normalise = true});
            if (analysis) {
                descriptors_[index] = std::move(analysis->descriptors);
            } else {
                failures[index] = failureIn(sounds_[index].path, analysis.failure());
            }
        }
    });
    learning::Examples examples;
    examples.classCount = classNames.size();
    for (std::size_t index = 0; index < sounds_.size(); ++index) {
        if (failures[index]) {
            return *failures[index];
        }
        const LabelledSound& sound = sounds_[index];
        const std::size_t label =
            experiment.profile
                ? sound.labels.classes[*experiment.profile].value_or(UINT8_MAX)
                : static_cast<std::size_t>(std::ranges::find(classNames, sound.cells[0]) -
                                           classNames.begin());
        if (label < classNames.size()) {
            examples.features.appendRow(
                pickFeatures(descriptors_[index], experiment.descriptorSets, experiment.profile));
            examples.labels.push_back(label);
            examples.groups.push_back(index);
        }
    }
    return examples;
}

std::optional<double> Evaluator::estimatedPeriodS(const Experiment& experiment,
                                                  const Prediction& prediction) const {
    const LabelledSound& sound = sounds_[prediction.sound];
    if (experiment.profile != morphology::Profile::Iteration || !sound.periodS) {
        return std::nullopt;
    }
    if (!experiment.descriptorSets.empty()) {
        const float periodS =
            descriptors_[prediction.sound][*descriptors::findSummaryKey("mfcc_period_s")];
        return std::isnan(periodS) ? std::nullopt : std::optional<double>(periodS);
    }
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(sound.path);
    if (!source) {
        return std::nullopt;
    }
    const descriptors::Tracks tracks = analysis::recordEnvelopes(**source).tracks;
    const std::optional<TimeSpan> core = coreOfAll(tracks);
    return core ? morphology::periodFor(
                      morphology::measureIteration(morphology::compressedEnvelopes(tracks, *core)),
                      static_cast<morphology::ClassIndex>(prediction.predicted))
                : std::nullopt;
}

} // namespace sonomorph::training
