#pragma once

#include "db/engine/history/Edits.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/Status.h"

namespace sonomorph::db {

/// The facts whose audio no file has, by the path at which it was last seen.
std::vector<AsideFact> listAside(Library& library);

/// The entries of a collection that are among them.
std::vector<FileProblem> asideIn(Library& library, const std::string& collection);

/// Says what is set aside of a whole recording of the file that is now at that path, or of `to`.
/// A failure says why there is nothing to place.
Result<Edit> placingAside(Library& library, const std::filesystem::path& lastSeen,
                          std::optional<SoundId> to = std::nullopt);

/// Withdraws all that is set aside of the recordings last seen at a path.
Result<Edit> forgettingAside(Library& library, const std::filesystem::path& lastSeen);

} // namespace sonomorph::db
