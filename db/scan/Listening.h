#pragma once

#include "db/library/Subtree.h"
#include "db/scan/Scan.h"

#include <span>

// The listening model's pass over the sounds that it has not heard. It does nothing unless the
// model is installed, holds up no scan, and goes on from wherever an earlier pass ended. Of the
// options it uses the jobs, the patience, the control and the callbacks. False if it was cancelled.

namespace sonomorph::db {

bool listenToFolders(Library& library, std::span<const Subtree> subtrees,
                     const ScanOptions& options);
bool listenToLibrary(Library& library, const ScanOptions& options);
bool listenToSounds(Library& library, std::span<const SoundId> sounds, const ScanOptions& options);

struct HeardCounts {
    std::size_t heard = 0;
    std::size_t unheard = 0;
};

/// Of the sounds that a search can find.
HeardCounts countHeard(Library& library);

} // namespace sonomorph::db
