#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/FactText.h"
#include "db/store/file/Salvage.h"

namespace sonomorph::db {

/// Maps the path `from` on another machine to `to` on this one.
struct PathMapping {
    std::filesystem::path from;
    std::filesystem::path to;
};

/// Of the other library's files.
struct MergeCounts {
    std::size_t added = 0;
    std::size_t updated = 0;
    std::size_t unchanged = 0;
    std::size_t failed = 0;
};

struct Merged {
    MergeCounts counts;
    Applied applied;       ///< `changed` counts facts
    std::size_t steps = 0; ///< that were new here
    std::vector<Conflict> conflicts;
    std::vector<std::string> removedFolders; ///< that the other library's history has removed
    Losses losses;
};

/// Imports another library's folders, analyses, failures and history, as one step or as part of the
/// step `continued`. Where both have a file, the newer file's analysis wins, or for the same file
/// the newer analysis version; for facts, the last write wins. It reads no sound file, is
/// idempotent, and is safe to interrupt. From a damaged library it takes what can be read; sounds
/// that lost any analysis count as outdated.
Merged mergeLibrary(Library& library, Library& other, const std::vector<PathMapping>& mappings,
                    std::optional<StepId> continued = std::nullopt);

} // namespace sonomorph::db
