#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EvaluateIcons.h"
#include "app/cli/commands/EvaluateRecalls.h"
#include "app/cli/commands/EvaluateRetrieval.h"
#include "app/cli/frame/Output.h"
#include "core/analysis/morphology/ProfileModels.h"
#include "core/base/text/Ascii.h"
#include "core/training/Evaluation.h"
#include "core/training/FeatureSets.h"
#include "core/training/Material.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> descriptorSetsOf(const Arguments& arguments) {
    const std::string list = text::lowerAscii(
        arguments.value("features").value_or(arguments.has("column") ? "standard" : "sonomorph"));
    std::vector<std::string> sets;
    if (list != "sonomorph") {
        const std::vector<std::string_view> names(training::descriptorSetNames.begin(),
                                                  training::descriptorSetNames.end());
        for (const std::string_view name : text::split(list, ',')) {
            sets.emplace_back(names[requireOneOf("--features, if not sonomorph,", name, names)]);
        }
    }
    if (sets.empty() && (arguments.has("column") || list != "sonomorph")) {
        throw UsageError(
            "give --features one or more of paper, standard, baseline and harmonicity");
    }
    return sets;
}

training::Experiment experimentFor(const Arguments& arguments,
                                   std::optional<morphology::Profile> profile) {
    training::Experiment experiment{profile, descriptorSetsOf(arguments)};
    experiment.widened = !arguments.has("no-copies");
    experiment.foldCount = arguments.count("folds", 2, 1000).value_or(10);
    if (arguments.has("group")) {
        experiment.groupCell = arguments.has("column") ? 1 : 0;
    }
    const bool isOurs = experiment.descriptorSets.empty();
    const std::optional<std::string> model = arguments.value("model");
    if (model == "shipped" && !isOurs) {
        throw UsageError(
            "the shipped models take our own features; leave out --features and --column");
    }
    if (!model && isOurs) {
        experiment.chain = classifiers::Chain{.model = classifiers::Chain::Model::Network,
                                              .network = training::shippedOptions(*profile)};
    } else if (model != "shipped") {
        experiment.chain = orFail(classifiers::parseChain(model.value_or("gaussian")));
    }
    if (isOurs && experiment.chain &&
        experiment.chain->model == classifiers::Chain::Model::Markov) {
        throw UsageError("hmm needs features of frames; add --features standard");
    }
    return experiment;
}

/// The profiles that are asked for and labelled; or, for --column, one target without a profile.
std::vector<std::optional<morphology::Profile>>
targetsOf(const Arguments& arguments, std::span<const training::LabelledSound> sounds) {
    if (arguments.has("column")) {
        return {std::nullopt};
    }
    const std::optional<std::string> only = arguments.choice(
        "profile", {"dynamic", "melodic", "iteration", "kind", "surface", "gesture"});
    std::vector<std::optional<morphology::Profile>> targets;
    for (const morphology::Profile profile : morphology::modelledProfiles) {
        const bool isLabelled =
            std::ranges::any_of(sounds, [=](const training::LabelledSound& sound) {
                return sound.labels.classes[profile].has_value();
            });
        if (isLabelled && (!only || *only == morphology::infoOf(profile).name)) {
            targets.emplace_back(profile);
        }
    }
    if (targets.empty()) {
        throw UsageError("no sound has a label under " +
                         only.value_or("dynamic, melodic, iteration, kind, surface or gesture") +
                         "; name the column of labels with --column");
    }
    return targets;
}

ExitCode performEvaluate(const Arguments& arguments) {
    if (arguments.has("icons")) {
        return evaluateIcons(arguments);
    }
    if (arguments.has("also-fit")) {
        throw UsageError("--also-fit concerns the whole analysis; add --icons");
    }
    if (arguments.has("retrieval")) {
        return evaluateRetrieval(arguments);
    }
    if (arguments.has("weights")) {
        throw UsageError("--weights concern searches by example; add --retrieval");
    }
    const std::vector<fs::path> tables(arguments.operands().begin(), arguments.operands().end());
    std::vector<std::string> columns = arguments.values("column");
    std::ranges::copy(arguments.values("group"), std::back_inserter(columns));
    const std::vector<training::LabelledSound> sounds =
        orFail(training::readLabelTables(tables, columns));
    training::Evaluator evaluator(sounds);
    for (const std::optional<morphology::Profile> profile : targetsOf(arguments, sounds)) {
        const std::string target =
            profile ? std::string(morphology::infoOf(*profile).name) : columns.front();
        const training::Experiment experiment = experimentFor(arguments, profile);
        showProgress("Evaluating " + target);
        const Result<training::Outcome> result = evaluator.run(experiment);
        showProgress("");
        printRecalls(arguments, sounds, target, orFail(result));
    }
    return ExitCode::Done;
}

} // namespace

Command evaluateCommand() {
    return {
        "evaluate",
        "TABLE...",
        "Measure accuracy on tables of labelled sounds, cross-validated",
        "evaluate labels.tsv --features paper --model gaussian",
        {{"profile", "NAME",
          "Only this one: dynamic, melodic, iteration, kind, surface or gesture"},
         {"column", "NAME", "Predict the labels in this column instead of the profiles"},
         {"features", "SET,...", "sonomorph, or any of paper, standard, baseline and harmonicity"},
         {"model", "CHAIN",
          "shipped, which fits nothing, or " + std::string(classifiers::chainSyntax)},
         {"folds", "N", "How many; 10 by default"},
         {"group", "NAME", "Keep sounds with the same value in this column in one fold"},
         {"no-copies", "", "Fit on the listed sounds alone, without copies and synthetic sounds"},
         {"mistakes", "", "List the sounds that were got wrong"},
         {"icons", "",
          "Score the whole analysis instead, with the precision of each icon's results"},
         {"also-fit", "TABLE", "With --icons: a table to fit on and not to score", true},
         {"retrieval", "",
          "Score search by example instead, on --column or else on the column class"},
         {"weights", "A=W,...", "With --retrieval: the aspects' weights, as for search"}},
        performEvaluate};
}

} // namespace sonomorph::cli
