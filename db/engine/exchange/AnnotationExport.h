#pragma once

#include "db/store/file/Salvage.h"

#include <ostream>

namespace sonomorph::db {

/// Prefixed to an audio hash, so that spreadsheets do not parse it as a number.
inline constexpr char audioHashMark = 'x';

std::string audioHashText(std::uint64_t hash);

struct AnnotationExport {
    std::size_t rows = 0;
    Losses losses;
};

/// Writes every fact, and every empty collection, as a CSV row. Set-aside facts have an audio hash
/// but no path. From a damaged library it exports what can be read.
AnnotationExport exportAnnotations(Library& library, std::ostream& out);

} // namespace sonomorph::db
