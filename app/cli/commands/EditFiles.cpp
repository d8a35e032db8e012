#include "app/cli/commands/EditFiles.h"

#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "db/store/sounds/Sounds.h"

#include <algorithm>

namespace sonomorph::cli {

ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Change(db::SoundId)>& changeFor) {
    return editFiles(arguments, firstFile, [&](db::Engine& /*library*/, db::SoundId sound) {
        return db::Edit{changeFor(sound)};
    });
}

ExitCode editFiles(const Arguments& arguments, std::size_t firstFile,
                   const std::function<db::Edit(db::Engine&, db::SoundId)>& changesFor) {
    db::Engine library = editLibrary(arguments);
    db::Edit edit;
    std::vector<std::string> complaints;
    for (const std::string& file : std::span(arguments.operands()).subspan(firstFile)) {
        if (const std::optional<db::SoundId> sound = library.read(db::findSound, file)) {
            std::ranges::copy(changesFor(library, *sound), std::back_inserter(edit));
        } else {
            complaints.push_back(unknownSoundMessage(file));
        }
    }
    if (edit.empty()) {
        throw UsageError(complaints.front());
    }
    const db::Applied applied =
        orFail(library.apply(edit, arguments.has("alone") ? db::Engine::SplitFiles::Alone
                                                          : db::Engine::SplitFiles::Together));
    std::ranges::for_each(complaints, printWarning);
    printCounts(arguments, {{"changed", applied.changed}});
    return complaints.empty() ? ExitCode::Done : ExitCode::SomeFilesFailed;
}

ExitCode printNames(const Arguments& arguments, const std::string& kind,
                    const std::vector<db::NameCount>& names) {
    TextTable table({"sounds", kind});
    for (const auto& [name, sounds] : names) {
        if (arguments.json()) {
            printJson(Json::object().add(kind, name).add("sounds", sounds));
        }
        table.addRow({std::to_string(sounds), name});
    }
    if (!arguments.json()) {
        table.print();
    }
    return ExitCode::Done;
}

Option eventOption() {
    return {"event", "N", "Of this event, from 1, rather than of the whole sound"};
}

Option aloneOption() {
    return {"alone", "", "Of a split file (.L, .R, ...) without the others"};
}

std::string unknownSoundMessage(const std::string& file) {
    return file + " is not a sound in the library; scan its folder first";
}

db::SoundId soundOf(db::Engine& library, const std::string& file) {
    const std::optional<db::SoundId> sound = library.read(db::findSound, file);
    if (!sound) {
        throw UsageError(unknownSoundMessage(file));
    }
    return *sound;
}

db::PartNumber partOf(const Arguments& arguments) {
    return arguments.count("event", 1).value_or(db::wholePart);
}

} // namespace sonomorph::cli
