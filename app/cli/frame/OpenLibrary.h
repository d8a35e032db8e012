#pragma once

#include "app/cli/frame/Command.h"
#include "db/store/file/Library.h"
#include "db/store/file/Salvage.h"

namespace sonomorph::cli {

// These open the library that --library names, or the default one. A named one must exist, since a
// mistyped name would otherwise pass for an empty library.

/// For a command that never writes.
db::Library readLibrary(const Arguments& arguments, db::Library::Use use = db::Library::Use::Read);

/// For a command that may write. When that is done, it backs up the user's data and renews the
/// search index beside the library.
class EditedLibrary : public db::Library {
public:
    explicit EditedLibrary(const Arguments& arguments, Use use = Use::Write);
    ~EditedLibrary();
    EditedLibrary(const EditedLibrary&) = delete;
    EditedLibrary& operator=(const EditedLibrary&) = delete;
};

/// Says what could not be read of a library that was opened for salvage, or that it is damaged
/// elsewhere. Only the former is a failure.
ExitCode warnOfDamage(db::Library& library, const db::Losses& losses);

std::filesystem::path libraryFileOf(const Arguments& arguments);
bool libraryExists(const Arguments& arguments);

} // namespace sonomorph::cli
