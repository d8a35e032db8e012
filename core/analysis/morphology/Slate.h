#pragma once

#include "core/analysis/morphology/Recording.h"

#include <optional>

namespace sonomorph::morphology {

/// How much of a file `findSlate` needs to see.
inline constexpr double slateHeadS = 90;

/// A slate or line-up tone: a pure, even tone that is the first thing to sound, and is followed by
/// something other than more such tones.
std::optional<TimeSpan> findSlate(Recording& recording);

} // namespace sonomorph::morphology
