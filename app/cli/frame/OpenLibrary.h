#pragma once

#include "app/cli/frame/Command.h"
#include "db/library/Library.h"

namespace sonomorph::cli {

/// The library that --library names, or the default one. A named one must exist, since a mistyped
/// name would otherwise pass for an empty library.
db::Library openLibrary(const Arguments& arguments);

db::Library openOrCreateLibrary(const Arguments& arguments);
bool libraryExists(const Arguments& arguments);

} // namespace sonomorph::cli
