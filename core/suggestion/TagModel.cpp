#include "core/suggestion/TagModel.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/learning/Network.h"

namespace sonomorph::suggestion {
namespace {

/// Leans the mean likeness towards the nearest examples, as a tag may cover several kinds.
constexpr float nearnessBias = 2;
/// Examples that are near copies of each other must not make the tag mean only that one sound.
constexpr float highestLearntLikeness = 0.6F;
/// One refusal weighs as much as this share of the library.
constexpr float refusalShare = 0.02F;

/// The classifier takes a tag to be as common as its absence. It is rarer, and the more so the
/// larger the library.
float oddsAgainstTag(const LibrarySpace& space) {
    return std::clamp(static_cast<float>(space.sample().size()) / 50, 3.0F, 14.0F);
}

} // namespace

TagModel::TagModel(const LibrarySpace& space, std::span<const SoundVectors> tagged,
                   std::span<const SoundVectors> refused)
    : tagged_(space.directionsOf(tagged)), refused_(space.directionsOf(refused)),
      oddsAgainst_(oddsAgainstTag(space)) {
    assert(tagged.size() >= fewestTagged);
    learning::Examples examples{.classCount = 2};
    const auto add = [&](float likeness, bool isTagged, float weight) {
        examples.features.appendRow({&likeness, 1});
        examples.labels.push_back(isTagged ? 1 : 0);
        examples.weights.push_back(weight);
    };
    for (const Direction& sound : tagged_) {
        add(std::min(likenessOf(sound, &sound), highestLearntLikeness), true, 1);
    }
    // What is more like the examples than they are like each other is no counter-example.
    const float typical = dsp::meanOf(examples.features.values());
    add(std::min(typical, 0.0F), false, 1);
    for (const Direction& sound : space.sample()) {
        if (const float likeness = likenessOf(sound); likeness < typical) {
            add(likeness, false, 1);
        }
    }
    const float refusalWeight = 1 + refusalShare * static_cast<float>(space.sample().size());
    for (const Direction& sound : refused_) {
        add(std::min(likenessOf(sound, &sound), typical), false, refusalWeight);
    }
    classifier_ = std::make_unique<learning::Network>(
        learning::Network::fit(examples, {.learningRate = 0.05F, .weightDecay = 0.04F}));
}

float TagModel::confidence(const Direction& sound) const {
    const float likeness = likenessOf(sound);
    const std::vector<float> shares = classifier_->probabilities({&likeness, 1});
    return shares[1] / (shares[1] + oddsAgainst_ * shares[0]);
}

float TagModel::likenessOf(const Direction& sound, const Direction* itself) const {
    float total = 0;
    float count = 0;
    float nearestTagged = -1;
    for (const Direction& example : tagged_) {
        if (&example != itself) {
            const float cosine = dsp::dot(sound, example);
            total += std::exp(nearnessBias * cosine);
            count += 1;
            nearestTagged = std::max(nearestTagged, cosine);
        }
    }
    // It loses as much as a refused sound is nearer than any tagged one.
    float nearest = nearestTagged;
    for (const Direction& example : refused_) {
        nearest = &example == itself ? nearest : std::max(nearest, dsp::dot(sound, example));
    }
    return std::log(total / count) / nearnessBias - (nearest - nearestTagged);
}

} // namespace sonomorph::suggestion
