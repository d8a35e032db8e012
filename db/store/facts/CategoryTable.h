#pragma once

#include "core/media/metadata/Metadata.h"
#include "core/media/metadata/UcsList.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

/// The metadata field that names a sound's entry in the Universal Category System.
inline constexpr std::string_view categoryIdField = "category_id";

/// The imported list or, if there is none, the one that is built in.
std::vector<metadata::UcsCategory> readCategories(Database& database);

/// Fills in "category" and "subcategory" from the list, unless the file names its own.
void addCategoryNames(Database& database, metadata::Metadata& metadata);

} // namespace sonomorph::db
