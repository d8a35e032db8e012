#pragma once

#include "core/learning/Matrix.h"
#include "core/similarity/Signature.h"
#include "core/similarity/Space.h"

namespace sonomorph::suggestion {

/// Signatures as directions from the middle of one library, with the few ways in which most of its
/// sounds differ toned down. The dot product of two says how much they share that is uncommon.
class LibrarySpace {
public:
    using Direction = std::array<float, similarity::signatureSize>;

    /// From a sample of the library, which may be empty.
    explicit LibrarySpace(std::span<const similarity::Signature> sample,
                          similarity::Space space = similarity::signatureSpace());

    /// Of length 1, or 0 at the very middle.
    Direction directionOf(const similarity::Signature& signature) const;
    std::vector<Direction> directionsOf(std::span<const similarity::Signature> signatures) const;

    std::span<const Direction> sample() const { return sample_; }

private:
    Direction centre_{};
    learning::Matrix axes_;
    std::vector<Direction> sample_;
};

} // namespace sonomorph::suggestion
