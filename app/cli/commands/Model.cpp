#include "app/cli/commands/Commands.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "core/base/Cancelled.h"
#include "core/base/system/Console.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "core/models/installation/Installer.h"
#include "core/models/listening/InstalledModel.h"
#include "db/store/sounds/EmbeddingRows.h"

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

std::string megabytesText(std::size_t bytes) {
    return text::formatFixed(static_cast<double>(bytes) / 1e6, 1) + " MB";
}

ExitCode printModelStatus(const Arguments& arguments, bool countsSounds) {
    const listening::ModelDescription& model = listening::currentModel();
    const std::vector<std::string> damaged =
        listening::isModelInstalled() ? listening::damagedModelFiles() : std::vector<std::string>();
    const bool isInstalled = listening::isModelInstalled() && damaged.empty();
    Json record = Json::object()
                      .add("installed", isInstalled)
                      .add("name", model.name)
                      .add("damaged", !damaged.empty())
                      .add("folder", system::textOf(listening::modelFolder()));
    TextTable table;
    table.addRow({"installed", isInstalled ? "yes" : "no"});
    table.addRow({"name", std::string(model.name)});
    table.addRow({"folder", system::textOf(listening::modelFolder())});
    if (countsSounds && libraryExists(arguments)) {
        db::Engine library = readLibrary(arguments);
        const auto [embedded, pending] = library.read(db::countEmbedded);
        record.add("heard", embedded).add("unheard", pending);
        table.addRow({"heard", std::to_string(embedded) + " of " +
                                   std::to_string(embedded + pending) + " sounds"});
    }
    arguments.json() ? printJson(record) : table.print();
    if (!damaged.empty()) {
        printWarning("the listening model is damaged (" + text::joinWith(damaged, ", ") +
                     "); mend it with: sonomorph-cli model install");
    }
    return ExitCode::Done;
}

ExitCode performInstall(const Arguments& arguments) {
    const installation::Plan plan = orFail(installation::planInstallation(
        arguments.value("from").value_or(""), arguments.value("mirror").value_or("")));
    if (plan.isDone) {
        printWarning("the listening model is installed already");
        return printModelStatus(arguments, false);
    }
    printWarning(std::string(listening::currentModel().name) + " (" +
                 std::string(listening::currentModel().licence) + ")");
    for (const auto& [file, found, address] : plan.sources) {
        printWarning(std::string(file.name) + ": " +
                     (found.empty()
                          ? megabytesText(file.publishedChecksum().sizeBytes) + " from " + address
                          : "found as " + found.string()));
    }
    if (arguments.has("offline") && plan.bytesToFetch() > 0) {
        throw UsageError("nothing was installed; put the files from those addresses into a folder, "
                         "and name it with --from");
    }
    std::atomic<bool> isCancelled = false;
    const system::InterruptGuard guard(isCancelled);
    try {
        const std::optional<Failure> failure = installation::install(plan, [&](std::size_t done) {
            showProgress(done < plan.bytesToFetch() ? "Fetched " + megabytesText(done) + " of " +
                                                          megabytesText(plan.bytesToFetch())
                                                    : "Preparing the model");
            return !isCancelled;
        });
        showProgress({});
        if (failure) {
            throw UsageError(failure->reason);
        }
    } catch (const Cancelled&) {
        printWarning("stopped; nothing was installed");
        guard.passOn();
        return ExitCode::Failed;
    }
    printWarning("installed; to have it hear your sounds, run: sonomorph-cli scan");
    return printModelStatus(arguments, false);
}

ExitCode performModelRemoval(const Arguments& arguments) {
    if (!installation::removeModel()) {
        printWarning("the listening model was not installed");
    }
    return printModelStatus(arguments, false);
}

} // namespace

std::vector<Command> modelCommands() {
    return {
        {"model install",
         "",
         "Fetch the listening model, which finds sounds by what they are",
         "model install --from /media/stick",
         {{"from", "FOLDER", "Take the model's files that lie in or below this folder"},
          {"mirror", "URL", "Fetch the files from here, and not from their publishers"},
          {"offline", "", "Fetch nothing, and name the files that are lacking"}},
         performInstall},
        {"model status",
         "",
         "Check the listening model, and count the sounds that it has heard",
         "model status",
         {},
         [](const Arguments& arguments) { return printModelStatus(arguments, true); }},
        {"model remove",
         "",
         "Delete the listening model; what it has heard stays in the library",
         "model remove",
         {},
         performModelRemoval},
    };
}

} // namespace sonomorph::cli
