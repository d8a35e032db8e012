#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <functional>

namespace sonomorph::db {

/// Sounds, in order, and the number of each one's group; 0 for none.
using GroupNumbers = std::vector<std::pair<SoundId, std::int64_t>>;

/// Finds the duplicates of the sounds that are not grouped yet, and returns the changed group
/// numbers. Empty if `goOn` returns false.
GroupNumbers findPendingGroups(Database& database, const std::function<bool()>& goOn = {});

/// Stores the result of `findPendingGroups`. If `goOn` returns false, the work is left to the next
/// call. The caller holds the scan lock.
void groupDuplicates(Database& database, const std::function<bool()>& goOn = {});

} // namespace sonomorph::db
