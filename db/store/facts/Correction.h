#pragma once

#include "core/analysis/Analysis.h"
#include "db/store/sounds/Ids.h"

namespace sonomorph::db {

/// A class that the user gave to a part.
struct Correction {
    PartNumber part = wholePart;
    morphology::Profile profile{};
    morphology::ClassIndex classIndex = 0;
    std::optional<morphology::Verdict> analysed; ///< what it overrules
};

} // namespace sonomorph::db
