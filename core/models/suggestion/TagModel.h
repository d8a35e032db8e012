#pragma once

#include "core/analysis/learning/Classifier.h"
#include "core/models/suggestion/LibrarySpace.h"

#include <memory>

namespace sonomorph::suggestion {

/// What the sounds with one of the user's tags have in common, against the rest of their library.
/// A few examples cannot fit a weight for each coordinate, so a logistic regression is given their
/// likeness to each other, and learns how much of that sets them apart.
class TagModel {
public:
    using Direction = LibrarySpace::Direction;

    static constexpr std::size_t fewestTagged = 3;
    static constexpr float suggestingConfidence = 0.5F;

    TagModel(const LibrarySpace& space, std::span<const SoundVectors> tagged,
             std::span<const SoundVectors> refused);

    /// From 0 to 1, for a direction in the same space.
    float confidence(const Direction& sound) const;

    /// What a sound must reach to get a certain confidence.
    struct Bar {
        float likeness = 0;
    };
    Bar barFor(float confidence) const;

    /// None only for a sound that misses the bar. Most such cost as little as one example does.
    std::optional<float> confidenceOver(Bar bar, const Direction& sound) const;

private:
    float confidenceAt(float likeness) const;
    /// `itself` is left out of the examples that the sound is compared with.
    float likenessOf(const Direction& sound, const Direction* itself = nullptr) const;

    std::vector<Direction> tagged_;
    std::vector<Direction> refused_;
    Direction mean_;
    float mostGain_; ///< of a sound's likeness over its dot product with the mean
    float oddsAgainst_;
    std::unique_ptr<learning::Classifier> classifier_;
};

} // namespace sonomorph::suggestion
