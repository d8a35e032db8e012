#pragma once

#include "core/training/LabelTable.h"
#include "core/training/classifiers/Chain.h"
#include "core/training/classifiers/Rules.h"

namespace sonomorph::training {

/// What is to be predicted, from what, and how.
struct Experiment {
    /// The labels are this profile's; or else those in `cells[0]`.
    std::optional<morphology::Profile> profile;
    /// From `descriptorSetNames`. If empty, our own features, which need a profile.
    std::vector<std::string> descriptorSets;
    /// If none, the shipped model is used without fitting, which needs our own features.
    std::optional<classifiers::Chain> chain;
    /// Whether our own features are also fitted on copies and synthetic sounds, as `train` does.
    bool widened = true;
    /// Sounds with the same text in this cell stay in one fold.
    std::optional<std::size_t> groupCell;
    std::size_t foldCount = 10;
};

struct Prediction {
    std::size_t sound = 0; ///< its place among the labelled sounds
    std::size_t actual = 0;
    std::size_t predicted = 0;
    std::optional<double> periodS; ///< as estimated, for a sound whose period is labelled
};

struct Outcome {
    std::vector<std::string> classNames;
    std::vector<Prediction> predictions;   ///< of each sound that has a label and is not silent
    std::vector<classifiers::Rule> rules;  ///< for that model, as fitted on all the sounds
    std::vector<std::string> featureNames; ///< for the rules; empty for our own features
};

/// The classes of a profile; or else the labels in `cells[0]`, sorted.
std::vector<std::string> classNamesOf(std::span<const LabelledSound> sounds,
                                      std::optional<morphology::Profile> profile);

/// Runs experiments on labelled sounds, which it analyses once.
class Evaluator {
public:
    explicit Evaluator(std::span<const LabelledSound> sounds) : sounds_(sounds) {}

    /// Predicts each sound with a model that has seen neither it nor anything made from it. Fails
    /// on a file that cannot be read, and on too few sounds to make two folds.
    Result<Outcome> run(const Experiment& experiment);

private:
    Result<learning::Examples> descriptorExamples(const Experiment& experiment,
                                                  std::span<const std::string> classNames);
    std::optional<double> estimatedPeriodS(const Experiment& experiment,
                                           const Prediction& prediction) const;

    std::span<const LabelledSound> sounds_;
    std::vector<std::vector<float>> descriptors_;
};

} // namespace sonomorph::training
