#include "core/training/FrameEvaluation.h"

#include "core/analysis/Analyse.h"
#include "core/analysis/descriptors/Catalogue.h"
#include "core/base/Parallel.h"
#include "core/training/FeatureSets.h"
#include "core/training/classifiers/HiddenMarkov.h"

#include <map>

namespace sonomorph::training {
namespace {

/// One frame at least, which is undefined if the file has none.
learning::Matrix framesOf(const std::filesystem::path& path, std::span<const std::size_t> slots) {
    constexpr double longestS = 30;
    learning::Matrix frames;
    std::vector<float> row(slots.size(), NAN);
    analysis::AnalysisOptions options{TimeSpan{0, longestS}, true};
    options.onFrame = [&](double /*timeS*/, std::span<const float> values) {
        std::ranges::transform(slots, row.begin(),
                               [values](std::size_t slot) { return values[slot]; });
        frames.appendRow(row);
    };
    if (!analysis::analyseFile(path, options) || frames.rows() == 0) {
        frames.appendRow(row);
    }
    return frames;
}

/// Fitted on the frames of many sounds, whose group is their sound.
class FrameClassifier {
public:
    FrameClassifier(learning::Examples frames, const classifiers::Chain& chain)
        : steps_(classifiers::fitSteps(frames, chain)) {
        std::map<std::size_t, std::vector<std::size_t>> rowsByLabel;
        for (std::size_t row = 0; row < frames.size(); ++row) {
            rowsByLabel[frames.labels[row]].push_back(row);
        }
        for (const auto& [label, rows] : rowsByLabel) {
            models_.emplace_back(
                label, classifiers::HiddenMarkov(learning::withRows(frames, rows), chain.states));
        }
    }

    std::size_t classify(const learning::Matrix& frames) const {
        const learning::Matrix features = learning::transformed(frames, steps_);
        std::pair<double, std::size_t> best{-INFINITY, 0};
        for (const auto& [label, model] : models_) {
            best = std::max(best, {model.logLikelihood(features), label});
        }
        return best.second;
    }

private:
    classifiers::Transform steps_;
    std::vector<std::pair<std::size_t, classifiers::HiddenMarkov>> models_;
};

} // namespace

Result<std::vector<std::size_t>> predictFromFrames(std::span<const LabelledSound> sounds,
                                                   const Material& material,
                                                   std::span<const std::size_t> folds,
                                                   const Experiment& experiment) {
    std::vector<std::size_t> slots;
    for (const std::size_t key : pickKeys(experiment.descriptorSets, experiment.profile)) {
        if (descriptors::summaryKeys()[key].statistic == "mean") {
            slots.push_back(descriptors::summaryKeys()[key].descriptor->slot);
        }
    }
    if (slots.empty()) {
        return Failure{
            "hmm needs features of frames; use --features standard, baseline or harmonicity"};
    }
    const learning::Examples& examples = material.examples;
    std::vector<learning::Matrix> frames(examples.size());
    forEachInParallel(frames.size(), [&](std::size_t row) {
        frames[row] = framesOf(sounds[examples.groups[row]].path, slots);
    });

    std::vector<std::size_t> predictions(examples.size());
    forEachInParallel(experiment.foldCount, [&](std::size_t fold) {
        learning::Examples fitted;
        fitted.classCount = examples.classCount;
        std::vector<std::size_t> scored;
        for (std::size_t row = 0; row < examples.size(); ++row) {
            if (folds[examples.groups[row]] == fold) {
                scored.push_back(row);
                continue;
            }
            for (std::size_t frame = 0; frame < frames[row].rows(); ++frame) {
                fitted.features.appendRow(frames[row].row(frame));
                fitted.labels.push_back(examples.labels[row]);
                fitted.groups.push_back(row);
            }
        }
        if (!scored.empty()) {
            const FrameClassifier classifier(std::move(fitted), *experiment.chain);
            for (const std::size_t row : scored) {
                predictions[row] = classifier.classify(frames[row]);
            }
        }
    });
    return predictions;
}

} // namespace sonomorph::training
