#pragma once

#include "core/analysis/descriptors/FrameAnalyser.h"
#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::descriptors {

/// What to keep of the frame that `analyser` has just given these values for.
FrameTrace traceOf(const FrameValues& values, const FrameAnalyser& analyser);

} // namespace sonomorph::descriptors
