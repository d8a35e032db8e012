#pragma once

#include "db/store/file/Salvage.h"

namespace sonomorph::db {

/// Converts the facts of a format 1 or 2 library into a history of one step. Its clock is the
/// library's revision, so it loses to any later edit and to a copy with more edits. The uids are
/// deterministic hashes of the content. Steps, recordings and changes are numbered from 1.
History earlierHistory(Salvage& library);

/// Stores `earlierHistory` in a library whose history tables have just been created.
void enterEarlierHistory(Database& database);

} // namespace sonomorph::db
