#include "app/cli/commands/Commands.h"

#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"
#include "db/engine/recovery/Recovery.h"

namespace sonomorph::cli {
namespace {

Json pathOrNull(const std::filesystem::path& path) {
    return path.empty() ? Json() : Json(system::textOf(path));
}

ExitCode performRecovery(const Arguments& arguments) {
    const std::optional<std::string> output = arguments.value("output");
    if (output && output->empty()) {
        throw UsageError("--output is empty; name a file, or leave the option out");
    }
    showProgress("Reading what is left");
    const db::Recovery recovery =
        orFail(db::Engine::recover(libraryFileOf(arguments), output.value_or("")));
    showProgress({});

    TextTable table;
    for (const std::string& line : db::reportOf(recovery)) {
        arguments.json() ? printWarning(line) : table.addRow({line});
    }
    table.print();
    if (arguments.json()) {
        printJson(Json::object()
                      .addPath(recovery.library)
                      .add("sounds", recovery.sounds)
                      .add("outdated", recovery.outdated)
                      .add("damaged", pathOrNull(recovery.damaged))
                      .add("backup", pathOrNull(recovery.backup.value_or(db::Backup()).file))
                      .add("unreadable_user_data", Json::array(recovery.unreadable.ofUserData))
                      .add("unreadable_analyses", Json::array(recovery.unreadable.ofAnalyses))
                      .add("lost", Json::array(recovery.lost)));
    }
    return recovery.hasLostUserData() ? ExitCode::SomeFilesFailed : ExitCode::Done;
}

ExitCode performBackup(const Arguments& arguments) {
    db::Engine library = editLibrary(arguments);
    const std::filesystem::path file = system::absolutePath(arguments.operands().front());
    if (const std::optional<Failure> failure = library.saveBackupAs(file)) {
        throw UsageError(failure->reason);
    }
    arguments.json() ? printJson(Json::object().addPath(file)) : printLine(system::textOf(file));
    return ExitCode::Done;
}

} // namespace

Command backupCommand() {
    return {"backup",
            "FILE",
            "Write your history as a small library, to keep elsewhere or for a colleague to merge",
            "backup ann.backup",
            {},
            performBackup};
}

Command recoverCommand() {
    return {"recover",
            "",
            "Build a working library from a damaged one and the backups of your data",
            "recover --output rescued.db",
            {{"output", "FILE",
              "Write it here, rather than in place of the damaged file, which is kept either way"}},
            performRecovery};
}

} // namespace sonomorph::cli
