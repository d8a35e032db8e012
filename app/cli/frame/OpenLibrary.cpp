#include "app/cli/frame/OpenLibrary.h"

#include "core/system/Files.h"

namespace sonomorph::cli {
namespace {

std::filesystem::path fileOf(const Arguments& arguments) {
    const std::optional<std::string> named = arguments.value("library");
    if (named && named->empty()) {
        throw UsageError("--library is empty; name a file, or leave the option out");
    }
    return named ? std::filesystem::path(*named) : db::Library::defaultFile();
}

} // namespace

db::Library openLibrary(const Arguments& arguments) {
    if (arguments.has("library") && !libraryExists(arguments)) {
        const std::string file = fileOf(arguments);
        throw UsageError("there is no library " + file +
                         "; make one with: sonomorph-cli scan FOLDER --library " + file);
    }
    return openOrCreateLibrary(arguments);
}

db::Library openOrCreateLibrary(const Arguments& arguments) {
    return orFail(db::Library::open(fileOf(arguments)));
}

bool libraryExists(const Arguments& arguments) {
    return !system::isGone(fileOf(arguments));
}

} // namespace sonomorph::cli
