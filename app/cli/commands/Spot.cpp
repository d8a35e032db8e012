#include "core/media/spotting/Spot.h"

#include "app/cli/commands/Commands.h"
#include "app/cli/commands/RenderJob.h"
#include "app/cli/commands/RenderOptions.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/base/system/Files.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::cli {
namespace {

ExitCode spotFiles(const Arguments& arguments) {
    const auto editor = static_cast<spotting::Editor>(
        requireOneOf("--to", arguments.value("to").value_or(""),
                     {spotting::editorNames.begin(), spotting::editorNames.end()}));
    if (arguments.has("prepare") == !arguments.operands().empty()) {
        throw UsageError("name the files to spot, or give --prepare without any");
    }
    if (arguments.has("prepare")) {
        const std::string steps = orFail(spotting::prepare(editor));
        arguments.json() ? printJson(Json::object().add("steps", steps)) : printLine(steps);
        return ExitCode::Done;
    }
    RenderJob job(arguments);
    job.addFiles(arguments.operands());
    const std::filesystem::path usual = system::userDataFolder() / "sonomorph" / "clips";
    const std::vector<std::filesystem::path> files =
        job.run(db::absolutePath(arguments.value("output").value_or(usual.string())), true);
    const spotting::Destination destination{editor, arguments.value("program").value_or("")};
    if (const std::optional<Failure> failure =
            files.empty() ? std::nullopt : spotting::spot(destination, files)) {
        throw UsageError(failure->reason);
    }
    return job.exitCode();
}

} // namespace

Command spotCommand() {
    std::vector<Option> options{
        {"to", "EDITOR", "ardour or reaper"},
        {"prepare", "", "Install what the editor needs, and say what is left to do"},
        {"program", "FILE", "REAPER's program, if it is not on the PATH"},
        {"output", "FOLDER", "For what has to be rendered; by default in your data folder"}};
    std::ranges::copy(renderOptions(), std::back_inserter(options));
    return {"spot",
            "[FILE...]",
            "Put sounds, or their renders, at the cursor of your editor",
            "spot door.wav --to ardour --event 2",
            options,
            spotFiles};
}

} // namespace sonomorph::cli
