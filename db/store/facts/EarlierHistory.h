#pragma once

#include "db/store/file/Salvage.h"

namespace sonomorph::db {

/// What a library of format 1 or 2 holds, as one step. Its clock is the library's revision, so any
/// edit made since is later, and so is a copy of that library that has had more edits. The same
/// content always gives the same uids. Steps, recordings and changes count from 1.
History earlierHistory(Salvage& library);

/// Makes that the history of a library that has just been given the tables for one.
void enterEarlierHistory(Database& database);

} // namespace sonomorph::db
