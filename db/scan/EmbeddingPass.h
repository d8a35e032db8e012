#pragma once

#include "db/scan/Scan.h"
#include "db/store/sounds/Subtree.h"

#include <span>

// The listening model's pass over the sounds that it has not heard. It does nothing unless the
// model is installed, holds up no scan, and goes on from wherever an earlier pass ended. Of the
// options it uses the jobs, the patience, the control and the callbacks. False if it was cancelled.

namespace sonomorph::db {

bool embedFolders(Library& library, std::span<const Subtree> subtrees, const ScanOptions& options);
bool embedLibrary(Library& library, const ScanOptions& options);
bool embedSounds(Library& library, std::span<const SoundId> sounds, const ScanOptions& options);

struct EmbeddedCounts {
    std::size_t embedded = 0;
    std::size_t pending = 0;
};

/// Of the sounds that a search can find.
EmbeddedCounts countEmbedded(Library& library);

} // namespace sonomorph::db
