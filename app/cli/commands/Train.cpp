#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/analysis/morphology/ProfileModels.h"
#include "core/training/Material.h"
#include "core/training/MetricFitting.h"
#include "core/training/VoiceMapFitting.h"
#include "db/store/sounds/Paths.h"

#include <fstream>

namespace sonomorph::cli {
namespace {

namespace fs = std::filesystem;

void writeModel(const Arguments& arguments, const fs::path& path, const std::string& text,
                std::size_t examples) {
    std::ofstream file(path, std::ios::binary);
    if (!(file << text).flush()) {
        throw UsageError("cannot write " + path.string() + "; give --output a folder of yours");
    }
    if (arguments.json()) {
        printJson(Json::object().addPath(db::absolutePath(path)).add("examples", examples));
    } else {
        printLine("Wrote " + path.string() + ", fitted on " + std::to_string(examples) +
                  " examples");
    }
}

ExitCode performTrain(const Arguments& arguments) {
    const std::optional<std::string> output = arguments.value("output");
    std::error_code ignored;
    if (!output || !fs::is_directory(*output, ignored)) {
        throw UsageError("train needs --output and an existing folder to write the models to");
    }
    const std::optional<std::string> only =
        arguments.choice("only", {"dynamic", "melodic", "iteration", "kind", "surface", "gesture",
                                  "profiles", "similarity", "summary", "imitation"});
    const std::vector<fs::path> tables(arguments.operands().begin(), arguments.operands().end());
    const std::vector<training::LabelledSound> sounds = orFail(training::readLabelTables(tables));
    for (const morphology::Profile profile : morphology::modelledProfiles) {
        const std::string name(morphology::infoOf(profile).name);
        if (only.value_or(name) != name && only != "profiles") {
            continue;
        }
        if (!training::canBeFitted(sounds, profile)) {
            if (only == name) {
                throw UsageError(
                    "no sound is labelled as voice, or none as music; add a column kind");
            }
            continue;
        }
        showProgress("Fitting the " + name + " profile");
        const learning::Examples examples =
            orFail(training::gatherMaterial(sounds, profile, true)).examples;
        const std::string text =
            learning::Network::fit(examples, training::shippedOptions(profile)).toText();
        showProgress("");
        writeModel(arguments, fs::path(*output) / (name + ".txt"), text, examples.size());
    }
    for (const auto& [name, space] :
         {std::pair{std::string("similarity"), similarity::signatureSpace()},
          std::pair{std::string("summary"), similarity::summarySpace}}) {
        if (only.value_or(name) == name) {
            showProgress("Fitting the " + name + " metric");
            const Result<similarity::Metric> metric = training::fitMetric(sounds, space);
            showProgress("");
            writeModel(arguments, fs::path(*output) / (name + ".txt"), orFail(metric).toText(),
                       sounds.size());
        }
    }
    if (only.value_or("imitation") == "imitation") {
        showProgress("Fitting the map of imitations");
        const Result<similarity::VoiceMap> map = training::fitVoiceMap(sounds);
        showProgress("");
        writeModel(arguments, fs::path(*output) / "imitation.txt", orFail(map).toText(),
                   sounds.size());
    }
    return ExitCode::Done;
}

} // namespace

Command trainCommand() {
    return {"train",
            "TABLE...",
            "Fit the models that the programs are built with",
            "train shaped/labels.tsv found/labels.tsv --output resources/models",
            {{"output", "FOLDER", "Where to write the models"},
             {"only", "MODEL",
              "Fit only this: dynamic, melodic, iteration, kind, surface, gesture, profiles (these "
              "six), "
              "similarity, summary or imitation"}},
            performTrain};
}

} // namespace sonomorph::cli
