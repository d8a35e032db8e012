#pragma once

#include <cstddef>
#include <span>

namespace sonomorph::morphology {

/// The peaks in the level of a sound. They reveal a repetition too uneven for autocorrelation.
struct Beats {
    std::size_t count = 0;
    float periodS = 0;          ///< the median time from one to the next
    float unevenness = 1;       ///< the mean change between successive intervals, in octaves
    float reach = 0;            ///< the share of the sound from the first peak to the last
    std::size_t longestRun = 0; ///< the most in a row with no rest of two periods
    float spreadDb = 0;         ///< the deviation of their levels
};

/// The peaks with a prominence of `depthDb`. `levels` are at the fine rate, in dB below their peak.
Beats beatsIn(std::span<const float> levels, float depthDb);

} // namespace sonomorph::morphology
