#pragma once

#include "db/store/file/Salvage.h"

#include <ostream>

namespace sonomorph::db {

/// In front of a hash of audio, which a spreadsheet would otherwise take for a number.
inline constexpr char audioHashMark = 'x';

std::string audioHashText(std::uint64_t hash);

struct AnnotationExport {
    std::size_t rows = 0;
    Losses losses;
};

/// Writes every fact, and every empty collection, as a row of CSV. Those that are set aside have
/// their audio and no path. Of a damaged library it writes what can be read.
AnnotationExport exportAnnotations(Library& library, std::ostream& out);

} // namespace sonomorph::db
