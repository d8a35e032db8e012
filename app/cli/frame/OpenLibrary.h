#pragma once

#include "app/cli/frame/Command.h"
#include "db/engine/Engine.h"

namespace sonomorph::cli {

// These open the library that --library names, or the default one. A named one must exist, since a
// mistyped name would otherwise pass for an empty library.

/// For a command that never writes.
db::Engine readLibrary(const Arguments& arguments, db::Engine::Use use = db::Engine::Use::Read);

/// For a command that may write.
db::Engine editLibrary(const Arguments& arguments, db::Engine::Use use = db::Engine::Use::Write);

/// Warns if a library opened for salvage has lost data, or is damaged elsewhere. Only lost data
/// gives a failing exit code.
ExitCode warnOfDamage(db::Engine& library, const db::Losses& losses);

std::filesystem::path libraryFileOf(const Arguments& arguments);
bool libraryExists(const Arguments& arguments);

} // namespace sonomorph::cli
