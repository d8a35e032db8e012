#pragma once

#include "db/engine/exchange/FileMerge.h"

namespace sonomorph::db {

/// Adds the missing parts of another history to ours, in one transaction. `merge` is the step to
/// record, stored only if anything is new. It is null in a recovery, where the other library is
/// this one: merges and relocations are then copied too, and its homes for recordings win.
Merged mergeHistory(Database& database, const History& theirs, FileMerge& files, Step* merge);

} // namespace sonomorph::db
