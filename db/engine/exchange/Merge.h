#pragma once

#include "db/engine/history/Edits.h"
#include "db/engine/history/FactText.h"
#include "db/store/file/Salvage.h"

namespace sonomorph::db {

/// Says that what another machine has at `from` is at `to` on this one.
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
    std::vector<std::string> removedFolders; ///< that the other library's history has taken out
    Losses losses;
};

/// Takes in another library's folders, analyses, failures and history, as one step or as more of
/// the step `continued`. Where both have a file, the analysis of the later file wins, and of the
/// same file the later version; of two values the later wins. It reads no sound file, and is safe
/// to interrupt and to repeat. Of a damaged library it takes what can be read; sounds that lost any
/// analysis count as outdated.
Merged mergeLibrary(Library& library, Library& other, const std::vector<PathMapping>& mappings,
                    std::optional<StepId> continued = std::nullopt);

} // namespace sonomorph::db
