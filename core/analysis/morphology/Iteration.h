#pragma once

#include "core/analysis/morphology/Beats.h"
#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Pulse.h"

namespace sonomorph::morphology {

/// The evidence on whether a sound repeats.
struct Iteration {
    Pulse grain;
    Pulse repetition;
    Beats fastBeats; ///< 6 dB deep, as close as a grain's
    Beats softBeats; ///< 5 dB deep, as close as a repetition's
    Beats hardBeats; ///< 12 dB deep
    double lengthS = 0;
};

Iteration measureIteration(const BandEnvelopes& envelopes);

/// What the iteration profile is decided on.
Features iterationFeatures(const Iteration& iteration);

/// The best period for a sound that was found to be a grain, or a repetition; 0 if none shows.
float grainPeriodS(const Iteration& iteration);
float repetitionPeriodS(const Iteration& iteration);

} // namespace sonomorph::morphology
