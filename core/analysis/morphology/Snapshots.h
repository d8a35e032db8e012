#pragma once

#include "core/analysis/morphology/Recording.h"

namespace sonomorph::morphology {

/// A log-frequency spectrum of one moment.
struct Snapshot {
    static constexpr std::size_t bandsPerOctave = 36;
    static constexpr std::size_t bandCount = 304;
    static constexpr double lowestHz = 40;
    /// Aligned to a cache line, so that no SIMD load or store straddles two lines.
    struct alignas(64) Bands : std::array<float, bandCount> {};

    double timeS = 0;
    float levelDb = 0; ///< against the loudest snapshot
    Bands powers{};    ///< 1 for the strongest band
};

inline constexpr std::size_t snapshotCount = 48;

/// Takes `snapshotCount` spectra of a sound, whatever its length: with shorter windows if it is
/// short, and at the loudest instant of each slice if it is long.
std::vector<Snapshot> takeSnapshots(Recording& recording, TimeSpan core);

} // namespace sonomorph::morphology
