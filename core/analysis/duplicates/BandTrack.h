#pragma once

#include "core/analysis/duplicates/LevelTrack.h"

#include <array>

namespace sonomorph::duplicates {

/// The third band ends at the bandwidth of a copy sampled at 8 kHz.
inline constexpr std::array<float, 5> trackEdgesHz{40, 350, 1100, 3400, 10000};
inline constexpr std::size_t trackBandCount = trackEdgesHz.size() - 1;

/// The power of each band, and its first moment over the logarithm of frequency, which goes from 0
/// to 1 across the band. Their ratio is the subband centroid. Both are linear in power, so a track
/// at a long step follows from one at a short step.
struct BandRow {
    std::array<float, trackBandCount> powers{};
    std::array<float, trackBandCount> moments{};

    void add(const BandRow& other, float weight) {
        for (std::size_t band = 0; band < trackBandCount; ++band) {
            powers[band] += weight * other.powers[band];
            moments[band] += weight * other.moments[band];
        }
    }
};

/// Where a frequency lies in a band, from 0 to 1.
float placeInBand(float hz, std::size_t band);

/// What the bytes of a `LevelTrack` hold.
struct BandTrack {
    double durationS = 0;
    /// Row k is the mean under a triangular window from step k - 1 to step k + 1. A step of 0 marks
    /// a coarse track, which has at most one row: the mean of the whole sound.
    int stepMs = 0;
    std::array<std::uint8_t, 192> waveform{}; ///< the peak level of even slices, linear
    std::vector<BandRow> rows;                ///< none for silence
};

/// The stored form, which never changes: another form takes another version. Little-endian.
///
///     byte 0     version, 1
///     1, 2       step in ms
///     3 to 8     duration in microseconds
///     9, 10      the highest power, in steps of 0.4 dB from -400 dB
///     11 to 202  waveform
///     then, for each band of each row, its power in steps of 0.4 dB, with 255 for the highest
///     and 0 for none, and its centroid from 0 to 255
LevelTrack encodeTrack(const BandTrack& track);

/// None for bytes that are damaged or of an unknown version.
std::optional<BandTrack> decodeTrack(const LevelTrack& bytes);

} // namespace sonomorph::duplicates
