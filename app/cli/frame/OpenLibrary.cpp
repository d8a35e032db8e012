#include "app/cli/frame/OpenLibrary.h"

#include "app/cli/frame/Output.h"
#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

using Use = db::Engine::Use;

/// Whether the default library is yet to be made. Throws if a missing one is named or has backups.
bool isFirstUse(const Arguments& arguments) {
    if (libraryExists(arguments)) {
        return false;
    }
    const std::string file = system::textOf(libraryFileOf(arguments));
    if (!db::listBackups(file).empty()) {
        throw UsageError(
            "there is no library " + file +
            ", only backups of your data in it; 'sonomorph-cli recover' rebuilds it from those");
    }
    if (arguments.has("library")) {
        throw UsageError("there is no library " + file +
                         "; make one with: sonomorph-cli scan FOLDER --library " + file);
    }
    return true;
}

} // namespace

db::Engine readLibrary(const Arguments& arguments, Use use) {
    return {isFirstUse(arguments) ? "" : libraryFileOf(arguments), use};
}

db::Engine editLibrary(const Arguments& arguments, Use use) {
    const std::filesystem::path file = libraryFileOf(arguments);
    if (use == Use::Create && system::stampOf(file).value_or(system::FileStamp{}).sizeBytes == 0 &&
        !db::listBackups(file).empty()) {
        printWarning("this starts a new library; 'sonomorph-cli recover' brings back your tags "
                     "from the backups of the one that was here");
    }
    return {file,
            use == Use::Write && isFirstUse(arguments) ? Use::Create : use,
            {.onWarning = printWarning}};
}

ExitCode warnOfDamage(db::Engine& library, const db::Losses& losses) {
    if (!losses.empty() || !library.seemsWhole()) {
        printWarning(db::warningOf(losses, library.file()));
    }
    return losses.empty() ? ExitCode::Done : ExitCode::SomeFilesFailed;
}

std::filesystem::path libraryFileOf(const Arguments& arguments) {
    const std::optional<std::string> named = arguments.value("library");
    if (named && named->empty()) {
        throw UsageError("--library is empty; name a file, or leave the option out");
    }
    return named ? std::filesystem::path(*named) : db::Library::defaultFile();
}

bool libraryExists(const Arguments& arguments) {
    return !system::isGone(libraryFileOf(arguments));
}

} // namespace sonomorph::cli
