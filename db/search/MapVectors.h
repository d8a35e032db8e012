#pragma once

#include "db/library/Sounds.h"
#include "db/search/SoundIndex.h"

namespace sonomorph::db {

/// Adds each hit's meaning to its signature, so that distances between the sums tell of both.
/// Unless nine in ten of the hits have been heard, it changes nothing.
void mixInMeanings(const SoundIndex& index, const MeaningIndex& meanings, std::span<const Hit> hits,
                   std::span<similarity::Signature> signatures);

} // namespace sonomorph::db
