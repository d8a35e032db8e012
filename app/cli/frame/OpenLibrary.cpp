#include "app/cli/frame/OpenLibrary.h"

#include "db/system/Files.h"

namespace sonomorph {

Library openLibrary(const Arguments& arguments) {
    const std::optional<std::string> named = arguments.value("library");
    if (named && !named->empty() && isGone(*named)) {
        throw UsageError("there is no library " + *named +
                         "; make one with: sonomorph-cli scan FOLDER --library " + *named);
    }
    return openOrCreateLibrary(arguments);
}

Library openOrCreateLibrary(const Arguments& arguments) {
    const std::optional<std::string> named = arguments.value("library");
    if (named && named->empty()) {
        throw UsageError("--library is empty; name a file, or leave the option out");
    }
    return orRefuse(Library::open(named ? std::filesystem::path(*named) : Library::defaultFile()));
}

} // namespace sonomorph
