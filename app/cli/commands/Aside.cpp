#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/history/SetAside.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

ExitCode showAside(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    const std::vector<db::AsideFact> facts = library.read(db::listAside);
    TextTable table({"what", "last seen as"});
    for (const db::AsideFact& aside : facts) {
        if (arguments.json()) {
            Json record = Json::object().addPath(system::pathOf(aside.path));
            addFact(record, {aside.fact});
            printJson(record.add("audio", db::audioHashText(aside.audioHash)));
        } else {
            table.addRow({db::wordsFor(aside.fact), aside.path});
        }
    }
    if (!arguments.json() && !facts.empty()) {
        table.print();
    }
    return ExitCode::Done;
}

template <bool Places>
ExitCode settleAside(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const std::optional<std::string> file = arguments.value("to");
    const std::optional<db::SoundId> to =
        file ? std::optional(soundOf(library, *file)) : std::nullopt;
    db::Edit edit;
    for (const std::string& path : arguments.operands()) {
        std::ranges::move(orFail(Places ? library.read(db::placingAside, path, to)
                                        : library.read(db::forgettingAside, path)),
                          std::back_inserter(edit));
    }
    const db::Applied applied = orFail(library.apply(edit));
    printCounts(arguments, {{"changed", applied.changed}});
    return ExitCode::Done;
}

} // namespace

std::vector<Command> asideCommands() {
    return {
        {"aside list",
         "",
         "List your tags, ratings and the like whose audio no file has now",
         "aside list",
         {},
         showAside},
        {"aside place",
         "PATH...",
         "Give what is set aside for a path to the sound that is there now",
         "aside place laser1.wav",
         {{"to", "FILE", "To this sound instead"}},
         settleAside<true>},
        {"aside forget",
         "PATH...",
         "Withdraw what is set aside for a path",
         "aside forget laser1.wav",
         {},
         settleAside<false>},
    };
}

} // namespace sonomorph::cli
