#pragma once

#include "core/analysis/Analysis.h"

namespace sonomorph::analysis {

/// Of a file whose takes are alike, the one that is nearest to the others, with the mean of their
/// signatures, in which what is chance in one take counts for less.
std::optional<Part> typicalTakeOf(const Analysis& analysis);

} // namespace sonomorph::analysis
