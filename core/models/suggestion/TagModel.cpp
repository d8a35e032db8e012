#include "core/models/suggestion/TagModel.h"

#include "core/analysis/learning/Network.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::suggestion {
namespace {

/// The sharpness of the log-mean-exp, which favours the nearest examples: a tag may cover several
/// kinds of sound.
constexpr float nearnessBias = 2;
/// Caps the examples' likeness, so that near copies do not narrow the tag to that one sound.
constexpr float highestLearntLikeness = 0.6F;
/// One refusal weighs as much as this share of the library.
constexpr float refusalShare = 0.02F;

/// The prior odds against a tag. The classifier assumes even odds, but a tag is rarer than that,
/// and more so in a larger library.
float oddsAgainstTag(const LibrarySpace& space) {
    return std::clamp(static_cast<float>(space.sample().size()) / 50, 3.0F, 14.0F);
}

TagModel::Direction meanDirection(std::span<const TagModel::Direction> sounds) {
    TagModel::Direction mean(sounds.empty() ? 0 : sounds.front().size());
    for (const TagModel::Direction& sound : sounds) {
        dsp::addScaled(sound, 1 / static_cast<float>(sounds.size()), mean);
    }
    return mean;
}

/// The dot products of all the rows with each other.
learning::Matrix gramOf(const learning::Matrix& rows) {
    learning::Matrix products(rows.rows(), rows.rows());
    for (std::size_t row = 0; row < rows.rows(); ++row) {
        for (std::size_t other = 0; other <= row; ++other) {
            products(row, other) = products(other, row) = dsp::dot(rows.row(row), rows.row(other));
        }
    }
    return products;
}

// An upper bound on how far the log-mean-exp of a sound's cosines exceeds their mean, by Bennett's
// inequality. Their variance is at most that of the examples along their widest axis.
float mostGainOverMean(std::span<const TagModel::Direction> examples,
                       const TagModel::Direction& mean) {
    constexpr float roundingRoom = 1e-3F;
    learning::Matrix offsets(examples.size(), mean.size());
    float furthestSquare = roundingRoom;
    for (std::size_t row = 0; row < examples.size(); ++row) {
        std::ranges::transform(examples[row], mean, offsets.row(row).begin(), std::minus());
        furthestSquare = std::max(furthestSquare, dsp::dot(offsets.row(row), offsets.row(row)));
    }
    // The largest eigenvalue is at most the eighth root of the sum of all their eighth powers.
    const learning::Matrix fourth = gramOf(gramOf(gramOf(offsets)));
    const float variance = std::pow(dsp::dot(fourth.values(), fourth.values()), 0.125F) /
                           static_cast<float>(examples.size());
    const float furthest = std::sqrt(furthestSquare);
    const float most = (furthestSquare * std::exp(-nearnessBias * variance / furthest) +
                        variance * std::exp(nearnessBias * furthest)) /
                       (furthestSquare + variance);
    return std::log(most) / nearnessBias + roundingRoom;
}

} // namespace

TagModel::TagModel(const LibrarySpace& space, std::span<const SoundVectors> tagged,
                   std::span<const SoundVectors> refused)
    : tagged_(space.directionsOf(tagged)), refused_(space.directionsOf(refused)),
      mean_(meanDirection(tagged_)), mostGain_(mostGainOverMean(tagged_, mean_)),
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
    // Library sounds that are as like the examples as a typical example are not negatives.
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
    return confidenceAt(likenessOf(sound));
}

std::optional<float> TagModel::confidenceOver(Bar bar, const Direction& sound) const {
    if (dsp::dot(sound, mean_) + mostGain_ < bar.likeness) {
        return std::nullopt;
    }
    const float likeness = likenessOf(sound);
    return likeness < bar.likeness ? std::nullopt : std::optional(confidenceAt(likeness));
}

TagModel::Bar TagModel::barFor(float confidence) const {
    // Bisection: every likeness lies between these limits, and the confidence is monotonic in it.
    float low = -4;
    float high = 2;
    if (confidenceAt(low) >= confidence) {
        return {-INFINITY};
    }
    for (int step = 0; step < 12; ++step) {
        const float middle = (low + high) / 2;
        (confidenceAt(middle) >= confidence ? high : low) = middle;
    }
    return {low};
}

float TagModel::confidenceAt(float likeness) const {
    const std::vector<float> shares = classifier_->probabilities({&likeness, 1});
    return shares[1] / (shares[1] + oddsAgainst_ * shares[0]);
}

float TagModel::likenessOf(const Direction& sound, const Direction* itself) const {
    std::vector<float> cosines;
    cosines.reserve(tagged_.size());
    float nearestTagged = -1;
    for (const Direction& example : tagged_) {
        if (&example != itself) {
            nearestTagged = std::max(nearestTagged, cosines.emplace_back(dsp::dot(sound, example)));
        }
    }
    dsp::exponentials(cosines, nearnessBias, cosines);
    const float mean = dsp::sum(cosines) / static_cast<float>(cosines.size());
    // Subtract the margin by which a refused sound is nearer than any tagged one.
    float nearest = nearestTagged;
    for (const Direction& example : refused_) {
        nearest = &example == itself ? nearest : std::max(nearest, dsp::dot(sound, example));
    }
    return std::log(mean) / nearnessBias - (nearest - nearestTagged);
}

} // namespace sonomorph::suggestion
