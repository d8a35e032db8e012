#include "app/cli/commands/EvaluateIcons.h"

#include "app/cli/commands/EvaluateRecalls.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/training/IconEvaluation.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

/// How many results one sees without scrolling far.
constexpr std::size_t firstResults = 60;

/// An icon's results that are labelled for its profile, and how many of them have its class.
struct Hits {
    std::size_t labelled = 0;
    std::size_t right = 0;
    std::size_t ofClass = 0; ///< how many sounds have the class
    std::size_t rightWithNear =
        0; ///< among the first `ofClass` labelled results, with near matches
};

/// One for each table, and then one for all together.
std::vector<Hits> hitsAmong(std::span<const std::size_t> results,
                            std::span<const std::size_t> withNear,
                            std::span<const training::LabelledSound> sounds, std::size_t tables,
                            morphology::Profile profile, morphology::ClassIndex classIndex) {
    std::vector<Hits> hits(tables + 1);
    for (const std::size_t result : results) {
        const std::optional<morphology::ClassIndex> label = sounds[result].labels.classes[profile];
        for (const std::size_t table : {sounds[result].table, tables}) {
            hits[table].labelled += label ? 1U : 0U;
            hits[table].right += label == classIndex ? 1U : 0U;
        }
    }
    for (const training::LabelledSound& sound : sounds) {
        if (sound.table < tables && sound.labels.classes[profile] == classIndex) {
            ++hits[sound.table].ofClass;
        }
    }
    std::vector<std::size_t> seen(tables);
    for (const std::size_t result : withNear) {
        const std::size_t table = sounds[result].table;
        const std::optional<morphology::ClassIndex> label = sounds[result].labels.classes[profile];
        if (label && ++seen[table] <= hits[table].ofClass && label == classIndex) {
            ++hits[table].rightWithNear;
        }
    }
    return hits;
}

void printPrecisions(const Arguments& arguments, std::span<const training::LabelledSound> sounds,
                     std::span<const training::Shapes> shapes,
                     const morphology::ProfileInfo& info) {
    TextTable table({std::string(info.name), "precision", "right of labelled, by table",
                     "found of the class", "voices in the first " + std::to_string(firstResults)});
    for (std::size_t index = 0; index < info.classes.size(); ++index) {
        const auto classIndex = static_cast<morphology::ClassIndex>(index);
        const std::vector<std::size_t> results =
            training::resultsOfIcon(shapes, info.profile, classIndex);
        std::vector<Hits> hits =
            hitsAmong(results, training::resultsOfIcon(shapes, info.profile, classIndex, true),
                      sounds, arguments.operands().size(), info.profile, classIndex);
        std::optional<double> precision;
        if (hits.back().labelled > 0) {
            precision =
                static_cast<double>(hits.back().right) / static_cast<double>(hits.back().labelled);
        }
        hits.pop_back();
        const auto voices = static_cast<std::size_t>(std::ranges::count_if(
            std::span(results).first(std::min(results.size(), firstResults)),
            [&](std::size_t result) {
                return sounds[result].labels.is(morphology::Profile::Kind, "voice");
            }));
        Json byTable = Json::array();
        std::string text;
        std::string recalls;
        for (const auto& [labelled, right, ofClass, rightWithNear] : hits) {
            byTable.append(Json::object()
                               .add("labelled", labelled)
                               .add("right", right)
                               .add("of_class", ofClass)
                               .add("right_with_near", rightWithNear));
            text += std::to_string(right) + "/" + std::to_string(labelled) + " ";
            recalls += std::to_string(right) + "/" + std::to_string(ofClass) + " ";
        }
        table.addRow({std::string(info.classes[index].name), percent(precision), text, recalls,
                      std::to_string(voices)});
        if (arguments.json()) {
            printJson(Json::object()
                          .add("target", info.name)
                          .add("class", info.classes[index].name)
                          .add("precision", precision)
                          .add("tables", byTable)
                          .add("first_voices", voices));
        }
    }
    if (!arguments.json()) {
        table.print();
        printLine("");
    }
}

} // namespace

ExitCode evaluateIcons(const Arguments& arguments) {
    for (const std::string option : {"column", "features", "no-copies", "profile", "retrieval"}) {
        if (arguments.has(option)) {
            throw UsageError("--icons scores the whole analysis; leave out --" + option);
        }
    }
    std::vector<std::filesystem::path> tables(arguments.operands().begin(),
                                              arguments.operands().end());
    std::ranges::copy(arguments.values("also-fit"), std::back_inserter(tables));
    const std::vector<training::LabelledSound> sounds =
        orFail(training::readLabelTables(tables, arguments.values("group")));
    const training::IconExperiment experiment{
        .scoredCount = static_cast<std::size_t>(
            std::ranges::count_if(sounds,
                                  [&](const training::LabelledSound& sound) {
                                      return sound.table < arguments.operands().size();
                                  })),
        .isShipped = arguments.choice("model", {"shipped"}).has_value(),
        .groupCell = arguments.has("group") ? std::optional<std::size_t>(0) : std::nullopt,
        .foldCount = arguments.count("folds", 2, 1000).value_or(10)};
    showProgress("Evaluating the icons");
    const Result<std::vector<training::Shapes>> result =
        training::shapesAcrossFolds(sounds, experiment);
    showProgress("");
    const std::vector<training::Shapes> shapes = orFail(result);
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        const training::Outcome outcome = training::outcomeOf(sounds, shapes, info.profile);
        if (!outcome.predictions.empty()) {
            printRecalls(arguments, sounds, std::string(info.name), outcome);
            printPrecisions(arguments, sounds, shapes, info);
        }
    }
    return ExitCode::Done;
}

} // namespace sonomorph::cli
