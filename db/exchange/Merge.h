#pragma once

#include "db/exchange/Salvage.h"
#include "db/library/Library.h"

#include <vector>

namespace sonomorph::db {

/// Says that what another machine has at `from` is at `to` on this one.
struct PathMapping {
    std::filesystem::path from;
    std::filesystem::path to;
};

struct MergeCounts {
    std::size_t added = 0;
    std::size_t updated = 0;
    std::size_t unchanged = 0;
    std::size_t failed = 0;
    Losses losses;
};

/// Takes in another library's folders, analyses and failures, and adds its user's data to what is
/// here. Where both have a file, the analysis of the later file wins, and of the same file the
/// later version. It reads no sound file, and is safe to interrupt and to repeat. Of a
/// damaged library it takes what can be read; sounds that lost any analysis count as outdated.
MergeCounts mergeLibrary(Library& library, Library& other,
                         const std::vector<PathMapping>& mappings);

} // namespace sonomorph::db
