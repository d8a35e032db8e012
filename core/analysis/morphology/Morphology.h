#pragma once

#include "core/analysis/morphology/Body.h"
#include "core/analysis/morphology/Iteration.h"
#include "core/analysis/morphology/Melody.h"
#include "core/analysis/morphology/ProfileModels.h"
#include "core/analysis/morphology/Traits.h"

namespace sonomorph::morphology {

/// All that is measured of one part of a sound, from which its shape and its signature follow.
struct Morphology {
    TimeSpan core;
    Body body;
    Melody melody;       ///< of the body
    Iteration iteration; ///< likewise
    Traits traits;
    float flicker = 0; ///< see `Surface`
    /// For each modelled profile: its features, and the probability of each class.
    PerProfile<Features> features;
    PerProfile<std::vector<float>> chances;
};

Morphology measureMorphology(Recording& recording, TimeSpan span,
                             const ProfileModels& models = shippedModels());

/// The features for one modelled profile. Only the kind needs the frame tracks.
Features measureFeatures(Recording& recording, TimeSpan core, Profile profile);

/// The period that goes with an iteration class; none for "none".
std::optional<float> periodFor(const Iteration& iteration, ClassIndex classIndex);

} // namespace sonomorph::morphology
