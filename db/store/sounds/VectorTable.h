#pragma once

#include "core/analysis/similarity/Space.h"
#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// Stores a part's vector in a space, replacing any other version. It is deleted along with the
/// part.
void writeVector(Database& database, SoundId sound, PartNumber number, similarity::Space space,
                 Blob bytes);

/// Copies all the vectors of a sound, of whichever spaces, to one that has the same parts.
void copyVectors(Database& from, SoundId theirs, Database& to, SoundId ours);

/// Follows `part` in a FROM clause, and adds the `version` and `bytes` of its vector in the named
/// space: both NULL if it has none.
std::string joinVector(std::string_view spaceName);

} // namespace sonomorph::db
