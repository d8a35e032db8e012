#pragma once

#include "db/scan/Scan.h"
#include "db/store/sounds/Subtree.h"

#include <span>

// Computes the embeddings that sounds lack. It does nothing unless the listening model is
// installed, holds up no scan, and resumes where an earlier pass ended. Of the options it uses the
// jobs, the patience, the control and the callbacks. Each function returns false if it was
// cancelled.

namespace sonomorph::db {

bool embedFolders(Library& library, std::span<const Subtree> subtrees, const ScanOptions& options);
bool embedLibrary(Library& library, const ScanOptions& options);
bool embedSounds(Library& library, std::span<const SoundId> sounds, const ScanOptions& options);

} // namespace sonomorph::db
