#pragma once

#include "core/analysis/descriptors/FrameAnalyser.h"
#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::descriptors {

/// The part of a frame's results that is kept. `analyser` must have just produced `values`.
FrameTrace traceOf(const FrameValues& values, const FrameAnalyser& analyser);

} // namespace sonomorph::descriptors
