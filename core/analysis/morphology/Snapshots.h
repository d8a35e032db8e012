#pragma once

#include "core/analysis/morphology/Recording.h"

namespace sonomorph::morphology {

/// A log-frequency spectrum of one moment.
struct Snapshot {
    static constexpr std::size_t bandsPerOctave = 36;
    static constexpr std::size_t bandCount = 304;
    static constexpr double lowestHz = 40;
    /// On a cache line, so that no vector instruction straddles two.
    struct alignas(64) Bands : std::array<float, bandCount> {};

    double timeS = 0;
    float levelDb = 0; ///< against the loudest snapshot
    Bands powers{};    ///< 1 for the strongest band
};

inline constexpr std::size_t snapshotCount = 48;

/// Looks at a sound at `snapshotCount` moments, whatever its length: with shorter windows if it is
/// short, and at the loudest instant of each slice if it is long.
std::vector<Snapshot> takeSnapshots(Recording& recording, TimeSpan core);

} // namespace sonomorph::morphology
