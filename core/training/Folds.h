#pragma once

#include "core/training/Material.h"

namespace sonomorph::training {

/// A fold for each sound, stratified by the labels of `material`. Sounds with the same text in
/// `groupCell` share a fold. Unlabelled sounds get one too, as new shapes are made from them.
std::vector<std::size_t> foldsOfSounds(std::span<const LabelledSound> sounds,
                                       const Material& material,
                                       std::optional<std::size_t> groupCell, std::size_t foldCount);

/// The examples that are not derived from any sound in `fold`.
learning::Examples examplesOutside(const Material& material, std::span<const std::size_t> folds,
                                   std::size_t fold);

} // namespace sonomorph::training
