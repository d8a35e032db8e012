#pragma once

#include "db/store/sounds/Ids.h"
#include "db/store/sql/Database.h"

#include <functional>

namespace sonomorph::db {

/// Sounds, in order, and the number of each one's group; 0 for none.
using GroupNumbers = std::vector<std::pair<SoundId, std::int64_t>>;

/// Finds the copies of the sounds that have not been grouped yet, and returns what that changes.
/// Nothing, if `goOn` returns false.
GroupNumbers findPendingGroups(Database& database, const std::function<bool()>& goOn = {});

/// Stores that. If `goOn` returns false, it is left to the next call. The caller holds the scan
/// lock.
void groupDuplicates(Database& database, const std::function<bool()>& goOn = {});

} // namespace sonomorph::db
