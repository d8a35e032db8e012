#pragma once

#include "core/morphology/Features.h"
#include "core/morphology/Pulse.h"

namespace sonomorph::morphology {

/// The separate swells in the level of a sound, which show a repetition too uneven to correlate.
struct Beats {
    std::size_t count = 0;
    float periodS = 0;    ///< the median time from one to the next
    float unevenness = 1; ///< the mean change from one such time to the next, in octaves
    float reach = 0;      ///< the share of the sound from the first to the last
    float spreadDb = 0;   ///< the deviation of their levels
};

/// The evidence on whether a sound repeats.
struct Iteration {
    Pulse grain;
    Pulse repetition;
    Beats fastBeats; ///< 6 dB deep, as close as a grain's
    Beats softBeats; ///< 5 dB deep, as close as a repetition's
    Beats hardBeats; ///< 12 dB deep
    double lengthS = 0;
};

Iteration measureIteration(const descriptors::Tracks& tracks, TimeSpan core);

/// What the iteration profile is decided on.
Features iterationFeatures(const Iteration& iteration);

/// The best period for a sound that was found to be a grain, or a repetition; 0 if none shows.
float grainPeriodS(const Iteration& iteration);
float repetitionPeriodS(const Iteration& iteration);

} // namespace sonomorph::morphology
