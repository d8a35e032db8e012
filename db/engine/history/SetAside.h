#pragma once

#include "db/engine/history/Edits.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::db {

/// The facts whose audio no file has, sorted by the path at which it was last seen.
std::vector<AsideFact> listAside(Library& library);

/// The set-aside entries of a collection.
std::vector<FileProblem> asideIn(Library& library, const std::string& collection);

/// The edit that moves the whole-sound facts set aside for `lastSeen` to `to`, or by default to the
/// file now at that path. A failure says why there is nothing to place.
Result<Edit> placingAside(Library& library, const std::filesystem::path& lastSeen,
                          std::optional<SoundId> to = std::nullopt);

/// The edit that deletes all set-aside facts of the recordings last seen at a path.
Result<Edit> forgettingAside(Library& library, const std::filesystem::path& lastSeen);

} // namespace sonomorph::db
