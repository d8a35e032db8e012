#pragma once

#include "db/search/index/EmbeddingIndex.h"
#include "db/search/rank/ExampleReader.h"

namespace sonomorph::db {

/// Each part's embedding similarity to the examples: the aspect `source`.
class SourceScores {
public:
    SourceScores() = default;

    /// Each example must have an embedding. The index must outlive this, unchanged.
    SourceScores(const EmbeddingIndex& index, const Query& query,
                 std::span<const ExampleSound> liked, std::span<const ExampleSound> disliked);

    bool empty() const { return index_ == nullptr; }

    /// The score, 0 to 1, of the part at that index; none if it has no embedding.
    std::optional<float> of(std::size_t part) const;

    /// Blends these into the signature scores. A part without an embedding keeps its score.
    void blendInto(std::span<float> scores) const;

private:
    float remotenessOf(EmbeddingIndex::Row row) const;

    const EmbeddingIndex* index_ = nullptr;
    std::vector<float> cosines_; ///< by row
    std::vector<float> kept_;    ///< the penalty factor from disliked examples; empty without any
    float share_ = 0;
};

} // namespace sonomorph::db
