#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// Adds each hit's embedding to its signature, so that distances between the sums tell of both.
/// Unless nine in ten of the hits have been heard, it changes nothing.
void mixInEmbeddings(const SoundIndex& index, const EmbeddingIndex& embeddings,
                     std::span<const Hit> hits, std::span<similarity::Signature> signatures);

} // namespace sonomorph::db
