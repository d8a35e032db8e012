#pragma once

#include "core/analysis/Analysis.h"

namespace sonomorph::analysis {

/// Of a file of takes that are alike, the one that is nearest to the others; else null.
const Part* typicalTakeOf(const Analysis& analysis);

} // namespace sonomorph::analysis
