#pragma once

#include "db/engine/history/Edits.h"

// The steps that concern folders and files as a whole. No file is touched, each can be undone, and
// what was said of a sound comes back if its audio does.

namespace sonomorph::db {

/// Says that a library folder is now at another path. Its sounds keep all that is known of them.
Result<Applied> relocateFolder(Library& library, const std::filesystem::path& from,
                               const std::filesystem::path& to);

/// Takes a folder out of the library. `changed` counts its sounds.
Result<Applied> removeFolder(Library& library, const std::filesystem::path& path);

/// Takes out the missing sounds, never those offline. `changed` counts them.
Applied purgeMissing(Library& library);

} // namespace sonomorph::db
