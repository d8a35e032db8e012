#pragma once

#include "core/training/Evaluation.h"
#include "core/training/Material.h"

namespace sonomorph::training {

/// The cross-validated class of each original, by one hidden Markov model for each class, on the
/// frame descriptors of the experiment's sets over a sound's first 30 s.
Result<std::vector<std::size_t>> predictFromFrames(std::span<const LabelledSound> sounds,
                                                   const Material& material,
                                                   std::span<const std::size_t> folds,
                                                   const Experiment& experiment);

} // namespace sonomorph::training
