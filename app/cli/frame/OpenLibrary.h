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

/// Says what could not be read of a library that was opened for salvage, or that it is damaged
/// elsewhere. Only the former is a failure.
ExitCode warnOfDamage(db::Engine& library, const db::Losses& losses);

std::filesystem::path libraryFileOf(const Arguments& arguments);
bool libraryExists(const Arguments& arguments);

} // namespace sonomorph::cli
