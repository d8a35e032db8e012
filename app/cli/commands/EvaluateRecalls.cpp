#include "app/cli/commands/EvaluateRecalls.h"

#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "core/training/classifiers/Confusion.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::cli {
namespace {

/// The figures of one experiment on the sounds of one table.
struct Score {
    std::filesystem::path table;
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
        score.mistakes.push_back({sound.path.string(), score.classNames[prediction.actual],
                                  score.classNames[prediction.predicted]});
    }
    if (withPeriod && sound.periodS) {
        ++score.periods;
        const double estimateS = prediction.periodS.value_or(0);
        if (std::abs(estimateS / *sound.periodS - 1) <= 0.04) {
            ++score.rightPeriods;
        } else {
            score.mistakes.push_back({sound.path.string(),
                                      text::formatFixed(*sound.periodS, 4) + " s",
                                      text::formatFixed(estimateS, 4) + " s"});
        }
    }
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

void printRules(const Arguments& arguments, const std::string& target,
                const training::Outcome& outcome) {
    Json rules = Json::array();
    TextTable table({"class", "sounds", "wrong", "if, and no earlier rule holds"});
    for (const classifiers::Rule& rule : outcome.rules) {
        std::vector<std::string> conditions;
        conditions.reserve(rule.conditions.size());
        for (const auto& [feature, value, isAtMost] : rule.conditions) {
            conditions.push_back((outcome.featureNames.empty()
                                      ? "feature_" + std::to_string(feature + 1)
                                      : outcome.featureNames[feature]) +
                                 (isAtMost ? " <= " : " > ") + text::formatNumber(value));
        }
        const std::string& name = outcome.classNames[rule.label];
        rules.append(Json::object()
                         .add("if", Json::array(conditions))
                         .add("class", name)
                         .add("sounds", rule.covered)
                         .add("wrong", rule.wrong));
        table.addRow({name, std::to_string(rule.covered), std::to_string(rule.wrong),
                      conditions.empty() ? "always" : text::joinWith(conditions, " and ")});
    }
    if (arguments.json()) {
        printJson(Json::object().add("target", target).add("rules", rules));
    } else {
        printLine("The rules for " + target + ", fitted on all the sounds:");
        table.print();
        printLine("");
    }
}

} // namespace

std::string percent(std::optional<double> share) {
    return share ? text::formatFixed(100 * *share, 1) : "-";
}

void printRecalls(const Arguments& arguments, std::span<const training::LabelledSound> sounds,
                  const std::string& target, const training::Outcome& outcome) {
    for (std::size_t table = 0; table < arguments.operands().size(); ++table) {
        Score score{arguments.operands()[table], target, outcome.classNames,
                    classifiers::Confusion(outcome.classNames.size())};
        for (const training::Prediction& prediction : outcome.predictions) {
            if (sounds[prediction.sound].table == table) {
                count(score, prediction, sounds[prediction.sound], target == "iteration");
            }
        }
        if (score.sounds > 0) {
            (arguments.json() ? printAsJson : printAsTable)(score, arguments.has("mistakes"));
        }
    }
    if (!outcome.rules.empty()) {
        printRules(arguments, target, outcome);
    }
    flushOutput();
}

} // namespace sonomorph::cli
