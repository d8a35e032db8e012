#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/models/suggestion/LibrarySpace.h"

#include <memory>

namespace sonomorph::suggestion {

/// What the sounds with one of the user's tags have in common, against the rest of their library. A
/// few examples cannot fit a weight for each coordinate, so a logistic regression gets a single
/// feature, the likeness to the examples, and learns how much of it sets them apart.
class TagModel {
public:
    using Direction = LibrarySpace::Direction;

    static constexpr std::size_t fewestTagged = 3;
    static constexpr float suggestingConfidence = 0.5F;

    TagModel(const LibrarySpace& space, std::span<const SoundVectors> tagged,
             std::span<const SoundVectors> refused);

    /// From 0 to 1, for a direction in the same space.
    float confidence(const Direction& sound) const;

    /// The likeness that a sound must reach to get a certain confidence.
    struct Bar {
        float likeness = 0;
    };
    Bar barFor(float confidence) const;

    /// None only if the sound is below the bar. An upper bound rejects most such sounds with a
    /// single dot product.
    std::optional<float> confidenceOver(Bar bar, const Direction& sound) const;

private:
    float confidenceAt(float likeness) const;
    /// `itself` is left out of the examples that the sound is compared with.
    float likenessOf(const Direction& sound, const Direction* itself = nullptr) const;

    std::vector<Direction> tagged_;
    std::vector<Direction> refused_;
    Direction mean_;
    float mostGain_; ///< an upper bound on likeness minus the dot product with the mean
    float oddsAgainst_;
    std::unique_ptr<learning::Classifier> classifier_;
};

} // namespace sonomorph::suggestion
