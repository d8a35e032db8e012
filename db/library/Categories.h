#pragma once

#include "db/library/Library.h"

namespace sonomorph {

/// Takes in a list of the Universal Category System in place of any earlier one, and returns the
/// number of its categories. Sounds with a category ID then show its names and are found by them,
/// and `Query::useThesaurus` finds synonyms.
Result<std::size_t> importCategories(Library& library, const std::filesystem::path& file);

std::size_t countCategories(Library& library);

} // namespace sonomorph
