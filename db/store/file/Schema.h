#pragma once

#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// The migration scripts. A library's version is the number of them that have been applied.
std::span<const std::string_view> libraryMigrations();

/// Makes a library of an empty file, or brings one up to date in one transaction, after copying it
/// to FILE.vN.backup. Throws, with the file untouched, if it is newer, damaged or no library.
void prepareSchema(Database& database, std::span<const std::string_view> migrations);

/// Builds the schema in a private database.
void createSchema(Database& database);

/// Lets a library of any released format be read as one of today's, without writing to it. Throws
/// if it is newer or no library.
void prepareReading(Database& database, bool toleratesDamage);

/// False if damage has destroyed the schema, without which nothing can be read.
bool hasSchema(Database& database);

/// False if the library is small enough to be checked at once, and is damaged.
bool seemsWhole(Database& database);

} // namespace sonomorph::db
