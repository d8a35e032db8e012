#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/analysis/examples/ClassExample.h"
#include "core/media/rendering/Naming.h"
#include "core/media/rendering/WavWriter.h"
#include "core/signal/dsp/AnalysisRate.h"

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

std::filesystem::path writeExample(const morphology::ProfileInfo& info, std::size_t classIndex,
                                   const std::filesystem::path& folder) {
    const std::vector<float> samples =
        examples::exampleOf(info.profile, static_cast<morphology::ClassIndex>(classIndex));
    rendering::WavWriter writer = orFail(rendering::WavWriter::create(
        folder, {{dsp::analysisRateHz, examples::exampleChannels, 24}}));
    writer.write(std::vector<double>(samples.begin(), samples.end()));
    rendering::FreeNames names(folder);
    const std::string stem =
        std::string(info.name).append("-").append(info.classes[classIndex].name);
    return orFail(writer.finish([&] { return names.take(stem); }));
}

ExitCode performClasses(const Arguments& arguments) {
    const std::optional<std::string> folder = arguments.value("examples");
    if (folder && folder->empty()) {
        throw UsageError("--examples needs a folder");
    }
    TextTable table({"row", "icon", "option", "meaning"});
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            const morphology::ProfileClass& entry = info.classes[index];
            Json record = Json::object();
            record.add("profile", info.name)
                .add("class", entry.name)
                .add("profile_label", info.label)
                .add("label", entry.label)
                .add("meaning", entry.meaning);
            if (folder) {
                record.addPath(writeExample(info, index, system::absolutePath(*folder)));
            }
            if (arguments.json()) {
                printJson(record);
            }
            table.addRow({std::string(info.label), std::string(entry.label),
                          std::string("--").append(info.name).append(" ").append(entry.name),
                          std::string(entry.meaning)});
        }
    }
    if (!arguments.json()) {
        table.print();
    }
    return ExitCode::Done;
}

} // namespace

Command classesCommand() {
    return {"classes",
            "",
            "List the window's icons, each with its search option and meaning",
            "classes --examples shapes",
            {{"examples", "FOLDER", "Also write the sound that each icon plays, as a new file"}},
            performClasses};
}

} // namespace sonomorph::cli
