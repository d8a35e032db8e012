#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EvaluateRetrieval.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/classifiers/Confusion.h"
#include "core/morphology/ProfileModels.h"
#include "core/text/Ascii.h"
#include "core/text/Numbers.h"
#include "core/training/Evaluation.h"
#include "core/training/FeatureSets.h"
#include "core/training/Material.h"
#include "db/library/Paths.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

namespace fs = std::filesystem;

/// The figures of one experiment on the sounds of one table.
struct Score {
    fs::path table;
    std::string target;
    std::span<const std::string> classNames;
    classifiers::Confusion confusion;
    std::size_t sounds = 0;
    std::size_t periods = 0;
    std::size_t rightPeriods = 0;
    std::vector<std::array<std::string, 3>> mistakes; ///< path, label and result

    std::optional<double> periodAccuracy() const {
        return periods > 0 ? std::optional<double>(static_cast<double>(rightPeriods) /
                                                   static_cast<double>(periods))
                           : std::nullopt;
    }
};

void count(Score& score, const training::Prediction& prediction,
           const training::LabelledSound& sound, bool withPeriod) {
    ++score.sounds;
    score.confusion.add(prediction.actual, prediction.predicted);
    if (prediction.actual != prediction.predicted) {
        score.mistakes.push_back({sound.path, score.classNames[prediction.actual],
                                  score.classNames[prediction.predicted]});
    }
    if (withPeriod && sound.periodS) {
        ++score.periods;
        const double estimateS = prediction.periodS.value_or(0);
        if (std::abs(estimateS / *sound.periodS - 1) <= 0.04) {
            ++score.rightPeriods;
        } else {
            score.mistakes.push_back({sound.path, text::formatFixed(*sound.periodS, 4) + " s",
                                      text::formatFixed(estimateS, 4) + " s"});
        }
    }
}

std::string percent(std::optional<double> share) {
    return share ? text::formatFixed(100 * *share, 1) : "-";
}

void printAsJson(const Score& score, bool withMistakes) {
    Json recalls = Json::object();
    Json confusion = Json::object();
    for (std::size_t actual = 0; actual < score.classNames.size(); ++actual) {
        recalls.add(score.classNames[actual], score.confusion.recall(actual));
        Json row = Json::object();
        for (std::size_t predicted = 0; predicted < score.classNames.size(); ++predicted) {
            row.add(score.classNames[predicted], score.confusion.count(actual, predicted));
        }
        confusion.add(score.classNames[actual], row);
    }
    Json record = Json::object();
    record.add("table", db::absolutePath(score.table).string()).add("target", score.target);
    record.add("sounds", score.sounds).add("mean_recall", score.confusion.meanRecall());
    record.add("recalls", recalls).add("confusion", confusion);
    record.add("period_accuracy", score.periodAccuracy());
    if (withMistakes) {
        Json mistakes = Json::array();
        for (const auto& [path, label, result] : score.mistakes) {
            mistakes.append(Json::object().addPath(path).add("label", label).add("result", result));
        }
        record.add("mistakes", mistakes);
    }
    printJson(record);
}

void printAsTable(const Score& score, bool withMistakes) {
    printLine(
        score.table.string() + ", " + score.target + ": mean recall " +
        percent(score.confusion.meanRecall()) + "% on " + std::to_string(score.sounds) + " sounds" +
        (score.periods > 0 ? "; periods within 4%: " + percent(score.periodAccuracy()) + "%" : ""));
    std::vector<std::string> headings{"label \\ result"};
    headings.insert(headings.end(), score.classNames.begin(), score.classNames.end());
    headings.emplace_back("recall");
    TextTable table(headings);
    for (std::size_t actual = 0; actual < score.classNames.size(); ++actual) {
        std::vector<std::string> cells{score.classNames[actual]};
        for (std::size_t predicted = 0; predicted < score.classNames.size(); ++predicted) {
            cells.push_back(std::to_string(score.confusion.count(actual, predicted)));
        }
        cells.push_back(percent(score.confusion.recall(actual)));
        table.addRow(cells);
    }
    table.print();
    if (withMistakes) {
        TextTable mistakes;
        for (const auto& [path, label, result] : score.mistakes) {
            mistakes.addRow({path, label, "taken for " + result});
        }
        mistakes.print();
    }
    printLine("");
}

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
    return experiment;
}

/// The profiles that are asked for and labelled; or, for --column, one target without a profile.
std::vector<std::optional<morphology::Profile>>
targetsOf(const Arguments& arguments, std::span<const training::LabelledSound> sounds) {
    if (arguments.has("column")) {
        return {std::nullopt};
    }
    const std::optional<std::string> only =
        arguments.choice("profile", {"dynamic", "melodic", "iteration"});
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
                         only.value_or("dynamic, melodic or iteration") +
                         "; name the column of labels with --column");
    }
    return targets;
}

ExitCode performEvaluate(const Arguments& arguments) {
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
        const training::Outcome outcome = orFail(result);
        for (std::size_t table = 0; table < tables.size(); ++table) {
            Score score{tables[table], target, outcome.classNames,
                        classifiers::Confusion(outcome.classNames.size())};
            for (const training::Prediction& prediction : outcome.predictions) {
                if (sounds[prediction.sound].table == table) {
                    count(score, prediction, sounds[prediction.sound],
                          profile == morphology::Profile::Iteration);
                }
            }
            if (score.sounds > 0) {
                (arguments.json() ? printAsJson : printAsTable)(score, arguments.has("mistakes"));
            }
        }
        flushOutput();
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
        {{"profile", "NAME", "Only this one: dynamic, melodic or iteration"},
         {"column", "NAME", "Predict the labels in this column instead of the profiles"},
         {"features", "SET,...", "sonomorph, or any of paper, standard, baseline and harmonicity"},
         {"model", "CHAIN",
          "shipped, which fits nothing, or " + std::string(classifiers::chainSyntax)},
         {"folds", "N", "How many; 10 by default"},
         {"group", "NAME", "Keep sounds with the same value in this column in one fold"},
         {"no-copies", "", "Fit on the listed sounds alone, without copies and synthetic sounds"},
         {"mistakes", "", "List the sounds that were got wrong"},
         {"retrieval", "",
          "Score search by example instead, on --column or else on the column class"},
         {"weights", "A=W,...", "With --retrieval: the aspects' weights, as for search"}},
        performEvaluate};
}

} // namespace sonomorph::cli
