#include "app/cli/commands/Commands.h"
#include "app/cli/commands/RenderJob.h"
#include "app/cli/commands/RenderOptions.h"
#include "core/base/system/NewFile.h"
#include "db/store/sounds/Paths.h"

namespace sonomorph::cli {
namespace {

template <bool IsCollection>
ExitCode renderToFolder(const Arguments& arguments) {
    const std::string output = arguments.value("output").value_or("");
    if (output.empty()) {
        throw UsageError("name the folder for the new files with --output FOLDER");
    }
    RenderJob job(arguments);
    IsCollection ? job.addCollection(arguments.operands().front())
                 : job.addFiles(arguments.operands());
    const std::filesystem::path folder = db::absolutePath(output);
    orFail(system::NewFile::createIn(folder)); // an unwritable folder fails once, not per file
    job.run(folder);
    return job.exitCode();
}

} // namespace

std::vector<Command> renderCommands() {
    std::vector<Option> options = renderOptions();
    options.insert(options.begin(),
                   {"output", "FOLDER", "For the new files; nothing is overwritten"});
    return {{"render", "FILE...",
             "Make new files of sounds or their parts, for an editor or a game",
             "render guns.wav --output out --each-event --handles 0.005 --front --rate 48000 "
             "--bits 24 --fade "
             "0.002:0.05 --loudness -23",
             options, renderToFolder<false>},
            {"collection export", "NAME", "Render all sounds of a collection",
             "collection export Trailer --output out --rate 48000 --name '{ucs}'", options,
             renderToFolder<true>}};
}

} // namespace sonomorph::cli
