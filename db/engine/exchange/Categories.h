#pragma once

#include "db/store/file/Library.h"
#include "db/store/sounds/Ids.h"

#include <optional>

namespace sonomorph::db {

struct CategoryImport {
    std::size_t categories = 0;
    std::string warning;        ///< for the user; empty if there is none
    std::optional<StepId> step; ///< none if the library had that very list
};

/// Imports a Universal Category System list, replacing any earlier one. Sounds with a category ID
/// then show its names and are found by them, and `Query::useThesaurus` finds synonyms.
Result<CategoryImport> importCategories(Library& library, const std::filesystem::path& file);

} // namespace sonomorph::db
