#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

/// The best period in one range of lags, from the autocorrelation of the band envelopes.
struct Pulse {
    float periodS = 0;    ///< 0 if the range holds no peak
    float height = 0;     ///< the autocorrelation there
    float prominence = 0; ///< its height over the lowest value at a shorter lag
    float echo = 0;       ///< the autocorrelation at the peak near twice the period
    float shorter = 0;    ///< the best peak below the range, of which this may be a multiple
    float depth = 0;      ///< the size of the envelopes' ripple against their mean
    float throb = 0;      ///< the same for their sum, counting only this period
    float bandThrob = 0;  ///< the same in the one audible band where it is deepest
    float breadth = 0;    ///< the share of the bands, by weight, that have this period
};

/// This much from the middle of a sound is enough to judge a pulse.
inline constexpr double longestEnvelopesS = 120;
inline constexpr float faintestLoudnessDb = -45;

/// The envelopes of the fine bands over the core of a sound, compressed as loudness is.
using BandEnvelopes = std::array<std::vector<float>, descriptors::fineBandCount>;
BandEnvelopes compressedEnvelopes(const descriptors::Tracks& tracks, TimeSpan core);

/// The sum of the band envelopes, smoothed twice over `reach` steps to either side, in decibels
/// below its top. Unlike the level, it reveals a click over a hum.
std::vector<float> loudnessDb(const BandEnvelopes& envelopes, std::size_t reach);

/// Both take the shortest lag that is nearly the best, and refine it with its multiples.
Pulse findGrain(const BandEnvelopes& envelopes);
Pulse findRepetition(const BandEnvelopes& envelopes);

} // namespace sonomorph::morphology
