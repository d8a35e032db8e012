#pragma once

#include "db/search/index/EmbeddingIndex.h"
#include "db/search/rank/ExampleReader.h"

namespace sonomorph::db {

/// How like the examples the listening model finds each part: the aspect `source`.
class SourceScores {
public:
    /// Without any.
    SourceScores() = default;

    /// Each example has a embedding. The index must outlive this, unchanged.
    SourceScores(const EmbeddingIndex& index, const Query& query,
                 std::span<const ExampleSound> liked, std::span<const ExampleSound> disliked);

    bool empty() const { return index_ == nullptr; }

    /// From 0 to 1, by the part's place in the index; none if it has not been heard.
    std::optional<float> of(std::size_t part) const;

    /// Into the scores that the signatures gave. A part that has not been heard keeps its own.
    void blendInto(std::span<float> scores) const;

private:
    float remotenessOf(EmbeddingIndex::Row row) const;

    const EmbeddingIndex* index_ = nullptr;
    std::vector<float> cosines_; ///< by row
    std::vector<float> kept_;    ///< what the counter-examples leave of a score; empty without any
    float share_ = 0;
};

} // namespace sonomorph::db
