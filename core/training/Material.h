#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/learning/Examples.h"
#include "core/analysis/learning/Network.h"
#include "core/training/LabelTable.h"

namespace sonomorph::training {

/// The core of all the events in a recording, as the analysis finds it; none for silence.
std::optional<TimeSpan> coreOfAll(const descriptors::Tracks& tracks);

/// Examples to fit a model on. The first `originals` are the labelled sounds themselves. An
/// example's group is the place of the sound that it was made from, or else `noSound`.
struct Material {
    static constexpr std::size_t noSound = SIZE_MAX;

    learning::Examples examples;
    std::size_t originals = 0;
};

/// The features of the sounds that are labelled for a profile. If `widened`, augments them with
/// altered copies, new shapes made from the steady sounds and the hits, and synthetic sounds. The
/// same sounds always give the same examples. Fails on a file that cannot be read.
Result<Material> gatherMaterial(std::span<const LabelledSound> sounds, morphology::Profile profile,
                                bool widened);

/// Whether each class would have examples. Synthesis covers all classes but voice and music.
bool canBeFitted(std::span<const LabelledSound> sounds, morphology::Profile profile);

/// How the shipped model of a profile is fitted on widened material.
learning::NetworkOptions shippedOptions(morphology::Profile profile);

} // namespace sonomorph::training
