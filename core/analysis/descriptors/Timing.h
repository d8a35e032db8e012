#pragma once

#include <cstddef>

// The grids on which a sound is analysed, at 44.1 kHz.

namespace sonomorph::descriptors {

/// A frame of 60 ms every 20 ms. Frame k is centred on k / frameRateHz.
inline constexpr std::size_t frameSamples = 2646;
inline constexpr std::size_t hopSamples = 882;
inline constexpr double frameRateHz = 50;

/// The band envelopes. Value k covers the time from k / fineRateHz to the next.
inline constexpr std::size_t fineSamples = 98;
inline constexpr double fineRateHz = 450;

/// The power of the whole signal, twice as fine, for attacks.
inline constexpr double powerRateHz = 900;

} // namespace sonomorph::descriptors
