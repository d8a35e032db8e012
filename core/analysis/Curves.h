#pragma once

#include "core/base/TimeSpan.h"
#include "core/signal/audio/AudioSource.h"

#include <vector>

namespace sonomorph::analysis {

struct CurvePoint {
    double timeS = 0;
    float value = 0;
};

/// The curves that a part's dynamic and melodic classes follow from, for drawing.
struct Curves {
    std::vector<CurvePoint> levelDb; ///< 0 at the part's peak
    std::vector<CurvePoint> melodyHz;
};

/// Traces the curves of one part, given its span. Both are empty for silence.
Curves traceCurves(audio::AudioSource& source, TimeSpan part);

} // namespace sonomorph::analysis
