#include "app/cli/commands/Commands.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"
#include "db/store/sounds/Folders.h"

namespace sonomorph::cli {
namespace {

void printFolders(const Arguments& arguments, db::Engine& library) {
    std::map<std::filesystem::path, std::size_t> sounds;
    for (const db::FolderCount& count : library.read(db::listSubfolders, "")) {
        sounds[count.path] = count.sounds;
    }
    TextTable table({"sounds", "state", "folder"});
    for (const db::Folder& folder : library.read(db::listFolders)) {
        const std::size_t count = sounds[folder.path];
        if (arguments.json()) {
            printJson(Json::object()
                          .addPath(folder.path)
                          .add("sounds", count)
                          .add("offline", folder.offline));
        }
        table.addRow({std::to_string(count), folder.offline ? "offline" : "online",
                      system::textOf(folder.path)});
    }
    if (!arguments.json()) {
        table.print();
    }
}

ExitCode showFolders(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    printFolders(arguments, library);
    return ExitCode::Done;
}

ExitCode relocate(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    orFail(library.relocateFolder(arguments.operands()[0], arguments.operands()[1]));
    printFolders(arguments, library);
    return ExitCode::Done;
}

ExitCode removeOne(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    printCounts(arguments,
                {{"removed", orFail(library.removeFolder(arguments.operands().front())).changed}});
    return ExitCode::Done;
}

ExitCode purge(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    printCounts(arguments, {{"removed", library.purgeMissing().changed}});
    return ExitCode::Done;
}

ExitCode importUcs(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments, db::Engine::Use::Create);
    const db::CategoryImport done = orFail(library.importCategories(arguments.operands().front()));
    if (!done.warning.empty()) {
        printWarning(done.warning);
    }
    printCounts(arguments, {{"categories", done.categories}});
    return ExitCode::Done;
}

} // namespace

std::vector<Command> upkeepCommands() {
    return {
        {"folder list", "", "List the library's folders", "folder list", {}, showFolders},
        {"folder relocate",
         "OLD NEW",
         "Say that a folder is now at another path",
         "folder relocate /media/old/Sounds /media/new/Sounds",
         {},
         relocate},
        {"folder remove",
         "FOLDER",
         "Take a folder out of the library; no file is touched",
         "folder remove ~/Sounds/Old",
         {},
         removeOne},
        {"purge",
         "",
         "Take the missing sounds out of the library; those offline stay",
         "purge",
         {},
         purge},
        {"ucs import",
         "LIST",
         "Take in a Universal Category System list, for names and synonyms",
         "ucs import en.json",
         {},
         importUcs},
    };
}

} // namespace sonomorph::cli
