#pragma once

#include "db/library/Annotations.h"

#include <iosfwd>

namespace sonomorph::db {

/// Writes all tags, refusals, ratings, favourites, collections and corrections as CSV, one to a
/// row, and returns the number of rows.
std::size_t exportAnnotations(Library& library, std::ostream& out);

struct AnnotationImport {
    std::size_t rows = 0;
    std::vector<std::string> unknownPaths; ///< of sounds that are not in this library
    Edit undo;
    std::string warning; ///< for the user; empty if there is none
};

/// Adds what such a table holds, also after a spreadsheet has saved it. A sound is known by its
/// path or else by its audio. On a failure, which names the row, nothing is changed.
Result<AnnotationImport> importAnnotations(Library& library, const std::filesystem::path& file);

} // namespace sonomorph::db
