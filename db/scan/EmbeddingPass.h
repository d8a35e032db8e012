#pragma once

#include "db/scan/Scan.h"
#include "db/store/sounds/Subtree.h"

#include <span>

// Computes missing embeddings. Does nothing unless the model is installed, blocks no scan, and
// resumes where an earlier pass ended. Of the options it uses `jobs`, `patience`, `control` and the
// callbacks. Each function returns false if it was cancelled.

namespace sonomorph::db {

bool embedFolders(Library& library, std::span<const Subtree> subtrees, const ScanOptions& options);
bool embedLibrary(Library& library, const ScanOptions& options);
bool embedSounds(Library& library, std::span<const SoundId> sounds, const ScanOptions& options);

} // namespace sonomorph::db
