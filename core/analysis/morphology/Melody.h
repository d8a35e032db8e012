#pragma once

#include "core/analysis/morphology/Drift.h"
#include "core/analysis/morphology/Features.h"

namespace sonomorph::morphology {

/// Four estimates of how the pitch of a sound moves. Each has one value for each snapshot that is
/// loud enough, so rests between notes are left out.
struct Melody {
    std::vector<double> timesS;
    std::vector<float> levelsDb;
    Drift partials;               ///< of the fine structure: glides and runs of notes
    Drift resonances;             ///< of the broad outline: sweeps in noise
    std::vector<float> strongest; ///< the centre of the strongest region, in semitones above 40 Hz
    std::vector<float> centroid;  ///< the same of the whole spectrum
    double lengthS = 0;
    float tuning = 0; ///< how far the partials keep to one grid of semitones, from 0 to 1
};

Melody traceMelody(Recording& recording, TimeSpan core);

/// One contour that combines the estimates, in semitones above 40 Hz.
std::vector<float> contourOf(const Melody& melody);

/// The features for the melodic profile. Rises and falls saturate at a few semitones.
Features melodicFeatures(const Melody& melody);

} // namespace sonomorph::morphology
