#pragma once

#include "core/analysis/morphology/Beats.h"
#include "core/analysis/morphology/Features.h"
#include "core/analysis/morphology/Pulse.h"

namespace sonomorph::morphology {

/// The evidence on whether a sound repeats.
struct Iteration {
    Pulse grain;
    Pulse repetition;
    Beats fastBeats; ///< 6 dB deep, at a grain's time resolution
    Beats softBeats; ///< 5 dB deep, at a repetition's time resolution
    Beats hardBeats; ///< 12 dB deep
    double lengthS = 0;
};

Iteration measureIteration(const BandEnvelopes& envelopes);

/// The features for the iteration profile.
Features iterationFeatures(const Iteration& iteration);

/// The best period for a sound that was found to be a grain, or a repetition; 0 if none shows.
float grainPeriodS(const Iteration& iteration);
float repetitionPeriodS(const Iteration& iteration);

} // namespace sonomorph::morphology
