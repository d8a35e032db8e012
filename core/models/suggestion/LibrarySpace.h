#pragma once

#include "core/analysis/learning/Matrix.h"
#include "core/analysis/similarity/Signature.h"
#include "core/analysis/similarity/Space.h"
#include "core/models/listening/Embedding.h"

namespace sonomorph::suggestion {

/// The vectors that represent a sound.
struct SoundVectors {
    similarity::Signature signature{};
    std::optional<listening::Code> embedding;

    bool operator==(const SoundVectors&) const = default;
};

/// Sounds as unit vectors, centred on one library's mean, with the signatures partly whitened. The
/// dot product of two measures how much they share that is uncommon in the library.
class LibrarySpace {
public:
    using Direction = std::vector<float>;

    /// From a sample of the library, which may be empty. Either all have embeddings or none has.
    explicit LibrarySpace(std::span<const SoundVectors> sample,
                          similarity::Space space = similarity::signatureSpace());

    /// Of length 1, or 0 for a sound exactly at the mean.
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
