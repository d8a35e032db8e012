#pragma once

#include "core/analysis/morphology/Snapshots.h"

namespace sonomorph::morphology {

/// How a pattern moves along log frequency through a series of spectra.
struct Drift {
    /// Which way the pattern leans in each quarter of the series: positive is up. For slight, for
    /// medium and for wide moves.
    std::array<std::array<float, 4>, 3> leanings{};

    std::vector<float> semitones; ///< one for each spectrum, from an arbitrary origin
    float likeness = 0;           ///< the mean correlation of distant spectra at their best shift
    float stillness = 0;          ///< the same without a shift
    float misfit = 0;             ///< the mean distance in semitones of the shifts from the path
};

/// Cross-correlates spectra 1, 2, 4 and 8 steps apart, and finds the path that best agrees with
/// the confident shifts. As it never names a pitch, it makes no octave errors. The patterns have a
/// mean of about 0 and a length of 1; there are two or more.
Drift followDrift(std::span<const Snapshot::Bands> patterns);

} // namespace sonomorph::morphology
