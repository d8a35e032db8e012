#pragma once

#include "core/training/Material.h"

namespace sonomorph::training {

/// A fold for each sound, with the labels of `material` spread evenly. Sounds with the same text in
/// `groupCell` share one. A sound without a label has one too, as new shapes are made from it.
std::vector<std::size_t> foldsOfSounds(std::span<const LabelledSound> sounds,
                                       const Material& material,
                                       std::optional<std::size_t> groupCell, std::size_t foldCount);

/// The examples that owe nothing to the sounds of one fold.
learning::Examples examplesOutside(const Material& material, std::span<const std::size_t> folds,
                                   std::size_t fold);

} // namespace sonomorph::training
