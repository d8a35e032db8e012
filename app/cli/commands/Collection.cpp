#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "db/engine/SavedSearches.h"

namespace sonomorph::cli {
namespace {

template <bool Present>
ExitCode setMembership(const Arguments& arguments) {
    return editFiles(arguments, 1, [&](db::SoundId sound) {
        return db::SetMembership{sound, arguments.operands().front(), Present, partOf(arguments)};
    });
}

ExitCode showCollections(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    return printNames(arguments, "collection", library.read(db::listCollections));
}

ExitCode renameOne(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const db::RenameCollection change{arguments.operands()[0], arguments.operands()[1]};
    printCounts(arguments, {{"changed", orFail(library.apply({change})).changed}});
    return ExitCode::Done;
}

ExitCode deleteOne(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const std::string& name = arguments.operands().front();
    if (!orFail(library.apply({db::SetCollection{name, false}})).step) {
        throw UsageError("there is no collection '" + name + "'; 'collection list' shows them");
    }
    printCounts(arguments, {{"changed", 1}});
    return ExitCode::Done;
}

ExitCode listSaved(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    TextTable table;
    for (const auto& [name, query] : library.read(db::listSavedSearches)) {
        arguments.json()
            ? printJson(Json::object().add("name", name).add("query", db::toText(query)))
            : table.addRow({name, db::toText(query)});
    }
    table.print();
    return ExitCode::Done;
}

ExitCode deleteSaved(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const std::string& name = arguments.operands().front();
    if (!orFail(library.apply({db::SetSavedSearch{name}})).step) {
        throw UsageError("there is no saved search '" + name + "'; 'saved list' shows them");
    }
    printCounts(arguments, {{"changed", 1}});
    return ExitCode::Done;
}

} // namespace

std::vector<Command> collectionCommands() {
    return {
        {"collection add",
         "NAME FILE...",
         "Put sounds in a collection, which is made if need be",
         "collection add Trailer riser.wav boom.wav",
         {eventOption(), aloneOption()},
         setMembership<true>},
        {"collection remove",
         "NAME FILE...",
         "Take sounds out of a collection",
         "collection remove Trailer boom.wav",
         {eventOption(), aloneOption()},
         setMembership<false>},
        {"collection list", "", "List the collections", "collection list", {}, showCollections},
        {"collection rename",
         "NAME NEW",
         "Rename a collection",
         "collection rename Trailer Teaser",
         {},
         renameOne},
        {"collection delete",
         "NAME",
         "Delete a collection; its sounds stay in the library",
         "collection delete Teaser",
         {},
         deleteOne},
        {"saved list", "", "List the saved searches", "saved list", {}, listSaved},
        {"saved delete", "NAME", "Delete a saved search", "saved delete Risers", {}, deleteSaved},
    };
}

} // namespace sonomorph::cli
