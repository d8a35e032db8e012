#include "db/store/sounds/Status.h"

#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

void printProblems(const Arguments& arguments, const std::vector<db::FileProblem>& problems,
                   std::string_view key) {
    TextTable table;
    for (const db::FileProblem& problem : problems) {
        if (arguments.json()) {
            printJson(Json::object().addPath(problem.path).add(key, problem.reason));
        } else {
            table.addRow({system::textOf(problem.path), problem.reason});
        }
    }
    table.print();
}

void printList(const Arguments& arguments, db::Engine& library, const std::string& list) {
    if (list == "failed") {
        printProblems(arguments, library.read(db::listFailedFiles), "error");
    } else if (list == "damaged") {
        printProblems(arguments, library.read(db::listDamagedFiles), "warning");
    } else {
        std::vector<db::FileProblem> missing;
        for (const std::filesystem::path& path : library.read(db::listMissingFiles)) {
            missing.push_back({path, "missing"});
        }
        printProblems(arguments, missing, "presence");
    }
}

ExitCode performStatus(const Arguments& arguments) {
    const std::optional<std::string> list =
        arguments.choice("list", {"failed", "damaged", "missing"});
    db::Engine library = readLibrary(arguments);
    if (arguments.has("check")) {
        if (const std::vector<std::string> faults = library.read(db::checkIntegrity);
            !faults.empty()) {
            throw db::DamagedLibrary(library.file(), "is damaged (" + faults.front() + ")");
        }
    }
    if (list) {
        printList(arguments, library, *list);
        return ExitCode::Done;
    }
    const db::LibraryStatus status = library.read(db::statusOf);
    printCounts(arguments, {{"sounds", status.sounds},
                            {"failed", status.failed},
                            {"missing", status.missing},
                            {"offline", status.offline},
                            {"outdated", status.outdated},
                            {"set_aside", status.setAside}});
    return ExitCode::Done;
}

} // namespace

Command statusCommand() {
    return {"status",
            "",
            "Count the library's sounds, or list those with a problem",
            "status --list failed",
            {{"list", "KIND", "List the files that are failed, damaged or missing"},
             {"check", "", "First read the whole library file, and refuse it if it is damaged"}},
            performStatus};
}

} // namespace sonomorph::cli
