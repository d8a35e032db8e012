#pragma once

#include "db/engine/exchange/FileMerge.h"

namespace sonomorph::db {

/// Adds what our history lacks of another one, in one write. `merge` is the step that brings it,
/// which is stored if there is anything. Without one, the other library is this one before its
/// recovery, so its own merges and relocations come too, and its homes for recordings win.
Merged mergeHistory(Database& database, const History& theirs, FileMerge& files, Step* merge);

} // namespace sonomorph::db
