#pragma once

#include "db/engine/history/Edits.h"

// History steps on whole folders and files. None touches a file on disk, each can be undone, and a
// sound's facts return if its audio does.

namespace sonomorph::db {

/// Records that a library folder has moved. Its sounds keep all their data.
Result<Applied> relocateFolder(Library& library, const std::filesystem::path& from,
                               const std::filesystem::path& to);

/// Takes a folder out of the library. `changed` counts its sounds.
Result<Applied> removeFolder(Library& library, const std::filesystem::path& path);

/// Removes missing sounds, but never offline ones. `changed` counts them.
Applied purgeMissing(Library& library);

} // namespace sonomorph::db
