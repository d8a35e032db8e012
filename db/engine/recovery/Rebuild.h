#pragma once

#include "db/engine/recovery/Recovery.h"

namespace sonomorph::db {

/// Whether a library passes the integrity check, and its fact tables agree with its history.
bool isWholeAndTrue(Library& library);

/// Fills a new library from one that may be damaged or absent, and from the first of `backups` that
/// is whole, if that is needed. Notes in `recovery` what was unreadable, restored and lost.
///
/// What the user said stands three times: in the history, in the tables that show it, and in the
/// backup. The history's checksums and its count tell whether it has come back in full. If not, the
/// tables fill in what the backup is too old for.
void rebuild(Library& library, Library* damaged, const std::vector<Backup>& backups,
             Recovery& recovery);

} // namespace sonomorph::db
