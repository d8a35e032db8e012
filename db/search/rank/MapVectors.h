#pragma once

#include "db/search/index/SoundIndex.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {

/// Adds a projection of each hit's embedding to its signature, so that distances reflect both. Does
/// nothing unless at least 90% of the hits have embeddings.
void mixInEmbeddings(const SoundIndex& index, const EmbeddingIndex& embeddings,
                     std::span<const Hit> hits, std::span<similarity::Signature> signatures);

} // namespace sonomorph::db
