#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/text/Numbers.h"
#include "db/engine/exchange/AnnotationExport.h"

#include <algorithm>
#include <sstream>

namespace sonomorph::cli {
namespace {

template <bool Present>
ExitCode setTag(const Arguments& arguments) {
    return editFiles(arguments, 1, [&](db::Engine& library, db::SoundId sound) {
        db::Edit edit;
        for (const std::string& tag : library.read(db::tagsMeantBy, arguments.operands().front())) {
            edit.emplace_back(db::SetTag{sound, tag, Present, partOf(arguments)});
        }
        return edit;
    });
}

/// Renames tags to the last operand or, with `Deletes`, deletes all that are named.
template <bool Deletes>
ExitCode renameTags(const Arguments& arguments) {
    const std::span<const std::string> names = arguments.operands();
    db::Edit edit;
    for (const std::string& name : names.first(names.size() - (Deletes ? 0 : 1))) {
        edit.emplace_back(
            db::RenameTag{name, Deletes ? std::nullopt : std::optional(names.back())});
    }
    db::Engine library = editLibrary(arguments);
    printCounts(arguments, {{"changed", orFail(library.apply(edit)).changed}});
    return ExitCode::Done;
}

ExitCode listAllTags(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    return printNames(arguments, "tag", library.read(db::listTags));
}

ExitCode rate(const Arguments& arguments) {
    const std::size_t stars =
        requireOneOf("STARS", arguments.operands().front(), {"0", "1", "2", "3", "4", "5"});
    return editFiles(arguments, 1, [&](db::SoundId sound) {
        return db::SetRating{sound, static_cast<int>(stars), partOf(arguments)};
    });
}

template <bool Present>
ExitCode setFavourite(const Arguments& arguments) {
    return editFiles(arguments, 0, [&](db::SoundId sound) {
        return db::SetFavourite{sound, Present, partOf(arguments)};
    });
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
    const db::PartNumber part = partOf(arguments);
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
    db::Engine library = readLibrary(arguments, db::Engine::Use::Salvage);
    std::ostringstream table;
    const db::Losses losses = library.read(db::exportAnnotations, table).losses;
    printLine(table.view().substr(0, table.view().size() - 1));
    return warnOfDamage(library, losses);
}

void showImportProgress(bool isWriting, std::size_t rows, std::optional<double> share) {
    showProgress((isWriting ? "Writing row " : "Checking row ") + std::to_string(rows) +
                 (share ? " (" + text::formatFixed(100 * *share, 0) + "%)" : ""));
}

ExitCode importAll(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const db::AnnotationImport done = orFail(library.importAnnotations(
        arguments.operands().front(),
        {.overwrites = arguments.has("overwrite"), .onProgress = showImportProgress}));
    showProgress({});
    if (!done.warning.empty()) {
        printWarning(done.warning);
    }
    for (const std::string& path : done.unknownPaths) {
        printWarning(path + " is not a sound in the library; scan its folder and import again");
    }
    if (done.unknown > done.unknownPaths.size()) {
        printWarning("nor are " + std::to_string(done.unknown - done.unknownPaths.size()) +
                     " more");
    }
    printConflicts(done.conflicts, done.outdated + done.replaced);
    if (done.outdated > 0) {
        printWarning("rows that are older than what the library holds were not applied; "
                     "--overwrite applies them too");
    }
    warnOfAside(done.setAside);
    printCounts(arguments, {{"rows", done.rows},
                            {"changed", done.applied.changed},
                            {"unknown", done.unknown},
                            {"conflicts", done.outdated + done.replaced},
                            {"set_aside", done.setAside}});
    return done.unknown == 0 ? ExitCode::Done : ExitCode::SomeFilesFailed;
}

} // namespace

std::vector<Command> annotationCommands() {
    return {
        {"tag add",
         "TAG FILE...",
         "Give sounds a tag, or several with commas between",
         "tag add sci-fi laser*.wav",
         {eventOption(), aloneOption()},
         setTag<true>},
        {"tag remove",
         "TAG FILE...",
         "Take a tag from sounds",
         "tag remove sci-fi laser1.wav",
         {eventOption(), aloneOption()},
         setTag<false>},
        {"tag list", "", "List the tags in use", "tag list", {}, listAllTags},
        {"tag rename",
         "TAG NEW",
         "Rename a tag on all sounds",
         "tag rename scifi sci-fi",
         {},
         renameTags<false>},
        {"tag merge",
         "TAG TAG...",
         "Merge tags into the last of them",
         "tag merge scifi space sci-fi",
         {},
         renameTags<false>},
        {"tag delete",
         "TAG...",
         "Take tags from all sounds",
         "tag delete old",
         {},
         renameTags<true>},
        {"rate",
         "STARS FILE...",
         "Rate sounds from 1 to 5, or 0 for no rating",
         "rate 4 laser1.wav",
         {eventOption(), aloneOption()},
         rate},
        {"favourite add",
         "FILE...",
         "Mark sounds as favourites",
         "favourite add laser1.wav",
         {eventOption(), aloneOption()},
         setFavourite<true>},
        {"favourite remove",
         "FILE...",
         "Take that mark away",
         "favourite remove laser1.wav",
         {eventOption(), aloneOption()},
         setFavourite<false>},
        {"correct",
         "PROFILE CLASS FILE...",
         "Overrule the analysis; the class 'auto' withdraws that",
         "correct melodic down laser1.wav",
         {eventOption()},
         correctClass},
        {"annotations export",
         "",
         "Print your tags, ratings, collections, corrections, splits and metadata as CSV",
         "annotations export > mine.csv",
         {},
         exportAll},
        {"annotations import",
         "TABLE",
         "Add what such a table holds, of up to 256 MB and 50 million cells",
         "annotations import mine.csv",
         {{"overwrite", "", "Apply also the rows that are older than what the library holds"}},
         importAll},
    };
}

} // namespace sonomorph::cli
