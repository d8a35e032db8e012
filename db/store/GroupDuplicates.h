#pragma once

#include "db/sql/Database.h"

#include <functional>

namespace sonomorph::db {

/// Finds the copies of the sounds that were analysed since the last call, and stores the groups.
/// If `goOn` returns false, that is left to the next call. The caller holds the scan lock.
void groupDuplicates(Database& database, const std::function<bool()>& goOn = {});

} // namespace sonomorph::db
