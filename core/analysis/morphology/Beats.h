#pragma once

#include <cstddef>
#include <span>

namespace sonomorph::morphology {

/// The separate swells in the level of a sound, which show a repetition too uneven to correlate.
struct Beats {
    std::size_t count = 0;
    float periodS = 0;          ///< the median time from one to the next
    float unevenness = 1;       ///< the mean change from one such time to the next, in octaves
    float reach = 0;            ///< the share of the sound from the first to the last
    std::size_t longestRun = 0; ///< the most in a row with no rest of two periods
    float spreadDb = 0;         ///< the deviation of their levels
};

/// The swells that stand out by `depthDb` in a level at the fine rate, in decibels under its peak.
Beats beatsIn(std::span<const float> levels, float depthDb);

} // namespace sonomorph::morphology
