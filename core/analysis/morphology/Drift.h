#pragma once

#include "core/analysis/morphology/Snapshots.h"

namespace sonomorph::morphology {

/// How a pattern moves along log frequency through a series of spectra.
struct Drift {
    /// The pattern's direction of movement in each quarter of the series, for small, medium and
    /// wide shifts. Positive is up.
    std::array<std::array<float, 4>, 3> leanings{};

    std::vector<float> semitones; ///< one for each spectrum, from an arbitrary origin
    float likeness = 0;           ///< the mean correlation of distant spectra at their best shift
    float stillness = 0;          ///< the same without a shift
    float misfit = 0;             ///< the mean distance in semitones of the shifts from the path
};

/// Cross-correlates spectra 1, 2, 4 and 8 steps apart, and finds the path that best agrees with the
/// confident shifts. It never estimates a pitch, so it makes no octave errors. Needs two or more
/// patterns, each with a mean of about 0 and a norm of 1.
Drift followDrift(std::span<const Snapshot::Bands> patterns);

} // namespace sonomorph::morphology
