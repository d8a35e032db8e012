#pragma once

#include "db/store/sounds/Sounds.h"

#include <functional>

namespace sonomorph::cli {

struct ExportedSound {
    const db::SoundDetails& details;
    const analysis::Part& match; ///< the part that the search found
    float score = 0;
};

/// The lines of an export. Its head and tail may be empty.
struct ExportFormat {
    std::string head;
    std::function<std::string(const ExportedSound&)> record;
    std::string tail;
};

/// One row for each sound, escaped against formula injection. An undefined value is an empty cell.
ExportFormat csvFormat();

/// The records of `describe`, with the user's data and the match.
ExportFormat jsonLinesFormat();

/// In the manner of MPEG-7, with the tags of Peeters 2004, section 11. Undefined values are left
/// out.
ExportFormat xmlFormat();

} // namespace sonomorph::cli
