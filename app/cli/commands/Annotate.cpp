#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "db/exchange/AnnotationTable.h"

#include <sstream>

namespace sonomorph::cli {
namespace {

template <bool Present>
ExitCode setTag(const Arguments& arguments) {
    return editFiles(arguments, 1, [&](db::SoundId sound) {
        return db::SetTag{sound, arguments.operands().front(), Present};
    });
}

ExitCode listAllTags(const Arguments& arguments) {
    db::Library library = openLibrary(arguments);
    return printNames(arguments, "tag", db::listTags(library));
}

ExitCode rate(const Arguments& arguments) {
    const std::size_t stars =
        requireOneOf("STARS", arguments.operands().front(), {"0", "1", "2", "3", "4", "5"});
    return editFiles(arguments, 1, [&](db::SoundId sound) {
        return db::SetRating{sound, static_cast<int>(stars)};
    });
}

template <bool Present>
ExitCode setFavourite(const Arguments& arguments) {
    return editFiles(arguments, 0,
                     [](db::SoundId sound) { return db::SetFavourite{sound, Present}; });
}

ExitCode correctClass(const Arguments& arguments) {
    std::vector<std::string_view> names;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        names.push_back(info.name);
    }
    const morphology::ProfileInfo& info =
        morphology::allProfiles()[requireOneOf("PROFILE", arguments.operands()[0], names)];
    names.clear();
    for (const morphology::ProfileClass& profileClass : info.classes) {
        names.push_back(profileClass.name);
    }
    names.emplace_back("auto");
    const std::size_t chosen = requireOneOf(info.name, arguments.operands()[1], names);
    const db::PartNumber part = arguments.count("event", 1).value_or(db::wholePart);
    return editFiles(arguments, 2, [&](db::SoundId sound) {
        return db::SetCorrection{sound, part, info.profile,
                                 chosen < info.classes.size()
                                     ? std::optional(static_cast<morphology::ClassIndex>(chosen))
                                     : std::nullopt};
    });
}

ExitCode exportAll(const Arguments& arguments) {
    if (arguments.json()) {
        throw UsageError("this prints CSV; 'export --json' has tags and ratings as JSON");
    }
    db::Library library = openLibrary(arguments);
    std::ostringstream table;
    db::exportAnnotations(library, table);
    printLine(table.view().substr(0, table.view().size() - 1));
    return ExitCode::Done;
}

ExitCode importAll(const Arguments& arguments) {
    db::Library library = openLibrary(arguments);
    const db::AnnotationImport done =
        orFail(db::importAnnotations(library, arguments.operands().front()));
    if (!done.warning.empty()) {
        printWarning(done.warning);
    }
    for (const std::string& path : done.unknownPaths) {
        printWarning(path + " is not a sound in the library; scan its folder and import again");
    }
    printCounts(arguments, {{"rows", done.rows},
                            {"changed", done.undo.size()},
                            {"unknown", done.unknownPaths.size()}});
    return done.unknownPaths.empty() ? ExitCode::Done : ExitCode::SomeFilesFailed;
}

} // namespace

std::vector<Command> annotationCommands() {
    return {
        {"tag add",
         "TAG FILE...",
         "Give sounds a tag",
         "tag add sci-fi laser*.wav",
         {},
         setTag<true>},
        {"tag remove",
         "TAG FILE...",
         "Take a tag from sounds",
         "tag remove sci-fi laser1.wav",
         {},
         setTag<false>},
        {"tag list", "", "List the tags in use", "tag list", {}, listAllTags},
        {"rate",
         "STARS FILE...",
         "Rate sounds from 1 to 5, or 0 for no rating",
         "rate 4 laser1.wav",
         {},
         rate},
        {"favourite add",
         "FILE...",
         "Mark sounds as favourites",
         "favourite add laser1.wav",
         {},
         setFavourite<true>},
        {"favourite remove",
         "FILE...",
         "Take that mark away",
         "favourite remove laser1.wav",
         {},
         setFavourite<false>},
        {"correct",
         "PROFILE CLASS FILE...",
         "Overrule the analysis for good; the class 'auto' withdraws that",
         "correct melodic down laser1.wav",
         {{"event", "N", "Correct this event, from 1, rather than the whole sound"}},
         correctClass},
        {"annotations export",
         "",
         "Print tags, refusals, ratings, favourites, collections and corrections as CSV",
         "annotations export > mine.csv",
         {},
         exportAll},
        {"annotations import",
         "TABLE",
         "Add what such a table holds",
         "annotations import mine.csv",
         {},
         importAll},
    };
}

} // namespace sonomorph::cli
