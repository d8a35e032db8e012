#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

namespace sonomorph::duplicates {

/// The sound is wrapped around a ring of this many samples, whose bins the bands are made of.
inline constexpr std::size_t ringSamples = 2048;

/// How much of their power counts for the bands that a copy may have lost, where a measure has to
/// be taken of one sound alone.
inline constexpr float fragileShare = 2e-3F;

/// One bin wide up to 4.2 kHz, and 2.7% of their frequency above.
struct FingerprintBand {
    std::size_t firstBin = 0;
    std::size_t binCount = 0;
    float hz = 0;
    float widthBark = 0;
    float maskStep = 0; ///< the share of a masking power that crosses this band
};

using BandValues = std::array<float, Fingerprint::bandCount>;

const std::array<FingerprintBand, Fingerprint::bandCount>& fingerprintBands();

/// How many bands lie below a frequency.
std::size_t bandsBelow(float hz);

/// The level that a codec's errors follow: the first `count` powers, spread out at 4 dB a Bark,
/// with a floor 55 dB below the highest.
BandValues maskOf(const BandValues& powers, std::size_t count);

} // namespace sonomorph::duplicates
