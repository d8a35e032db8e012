#pragma once

#include "db/sql/Database.h"

namespace sonomorph::db {

/// The scripts that build the schema. A library's version is how many of them it has had.
std::span<const std::string_view> libraryMigrations();

/// Makes a library of an empty file, or brings one up to date in one transaction, after copying it
/// to FILE.vN.backup. Throws, with the file untouched, if it is newer, damaged or no library.
void prepareSchema(Database& database, std::span<const std::string_view> migrations);

} // namespace sonomorph::db
