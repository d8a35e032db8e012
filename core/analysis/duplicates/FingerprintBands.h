#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

namespace sonomorph::duplicates {

/// The sound is time-aliased into a ring buffer of this length. Its FFT bins make up the bands.
inline constexpr std::size_t ringSamples = 2048;

/// The weight of the high bands, which a copy may have lost, in measures of a single sound.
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

/// The masking threshold, which a codec's errors follow: the first `count` powers, spread at 4 dB
/// per Bark, with a floor 55 dB below the highest.
BandValues maskOf(const BandValues& powers, std::size_t count);

} // namespace sonomorph::duplicates
