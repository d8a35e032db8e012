#pragma once

#include "core/analysis/learning/Matrix.h"
#include "core/analysis/similarity/Signature.h"
#include "core/analysis/similarity/Space.h"
#include "core/models/listening/Embedding.h"

namespace sonomorph::suggestion {

/// What a sound is known by.
struct SoundVectors {
    similarity::Signature signature{};
    std::optional<listening::Code> embedding;

    bool operator==(const SoundVectors&) const = default;
};

/// Sounds as directions from the middle of one library, with the few ways in which most of its
/// signatures differ toned down. The dot product of two says how much they share that is uncommon.
class LibrarySpace {
public:
    using Direction = std::vector<float>;

    /// From a sample of the library, which may be empty. If its sounds have embeddings, all must.
    explicit LibrarySpace(std::span<const SoundVectors> sample,
                          similarity::Space space = similarity::signatureSpace());

    /// Of length 1, or 0 at the very middle.
    Direction directionOf(const SoundVectors& sound) const;
    std::vector<Direction> directionsOf(std::span<const SoundVectors> sounds) const;

    std::span<const Direction> sample() const { return sample_; }

private:
    std::array<float, similarity::signatureSize> centre_{};
    learning::Matrix axes_;
    std::optional<listening::Direction> embeddingCentre_;
    std::vector<Direction> sample_;
};

} // namespace sonomorph::suggestion
