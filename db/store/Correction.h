#pragma once

#include "core/analysis/Analysis.h"
#include "db/store/Ids.h"

namespace sonomorph {

/// A class that the user gave to a part.
struct Correction {
    PartNumber part = wholePart;
    Profile profile{};
    ClassIndex classIndex = 0;
    std::optional<Verdict> analysed; ///< what it overrules
};

} // namespace sonomorph
