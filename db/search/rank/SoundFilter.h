#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/search/query/Query.h"
#include "db/store/file/Library.h"

namespace sonomorph::db {

struct Allowed {
    std::vector<std::uint8_t> sounds; ///< by slot
    /// By part, 1 if ruled out, as when only other events have the tag. May be empty.
    std::vector<std::uint8_t> barredParts;
};

/// The live sounds that meet the conditions on tags, rating, folder, collection, descriptors and,
/// given as `textRelevance`, the text.
Allowed filterSounds(Library& library, SoundIndex& index, const Query& query,
                     std::span<const float> textRelevance);

} // namespace sonomorph::db
