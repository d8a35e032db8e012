#include "core/models/suggestion/LibrarySpace.h"

#include "core/analysis/learning/LinearAlgebra.h"
#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/Metric.h"
#include "core/analysis/similarity/Ranker.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::suggestion {
namespace {

using Coordinates = std::array<float, similarity::signatureSize>;

/// Half of an embedding's coordinates are nearly as informative as all of them.
constexpr std::size_t embeddingCoordinates = listening::directionSize / 2;
constexpr float embeddingShare = 0.6F;

void scaleToLength(std::span<float> values, float wanted) {
    const float length = std::sqrt(dsp::dot(values, values));
    dsp::scaleAndFloor(values, length > 1e-6F ? wanted / length : 0, 0, -1, values);
}

/// Gives each aspect the weight that it has in a search.
Coordinates aspectScales(similarity::Space space) {
    const similarity::AspectValues unrelated = similarity::unrelatedIn(space).value();
    Coordinates scales{};
    for (std::size_t aspect = 0; aspect < similarity::aspectCount; ++aspect) {
        const similarity::Run run = similarity::aspectRuns[aspect];
        std::ranges::fill(std::span(scales).subspan(run.first, run.size),
                          std::sqrt(similarity::defaultWeights[aspect] / unrelated[aspect]));
    }
    return scales;
}

} // namespace

LibrarySpace::LibrarySpace(std::span<const SoundVectors> sample, similarity::Space space)
    : axes_(similarity::signatureSize, similarity::signatureSize) {
    if (sample.empty()) {
        return;
    }
    const Coordinates scales = aspectScales(space);
    learning::Matrix scaled(sample.size(), similarity::signatureSize);
    for (std::size_t row = 0; row < sample.size(); ++row) {
        std::ranges::transform(
            sample[row].signature, scales, scaled.row(row).begin(),
            [](std::int8_t value, float scale) { return static_cast<float>(value) * scale; });
    }
    const std::vector<double> weights(sample.size(), 1.0);
    const std::vector<double> centre = learning::weightedMean(scaled, weights);
    const learning::DoubleMatrix covariance = learning::weightedCovariance(scaled, weights, centre);
    double variance = 1e-9;
    for (std::size_t index = 0; index < similarity::signatureSize; ++index) {
        variance += covariance(index, index);
        centre_[index] = static_cast<float>(centre[index]) / scales[index];
    }
    // Whiten a small library less: its main axis of variation may be just what a tag is about.
    const double ridge = variance * (0.04 + 10 / static_cast<double>(sample.size()));
    const learning::DoubleMatrix axes = learning::whitening(covariance, ridge).axes;
    for (std::size_t axis = 0; axis < similarity::signatureSize; ++axis) {
        for (std::size_t index = 0; index < similarity::signatureSize; ++index) {
            axes_(axis, index) = static_cast<float>(axes(axis, index)) * scales[index];
        }
    }
    if (sample.front().embedding) {
        embeddingCentre_.emplace();
        for (const SoundVectors& sound : sample) {
            dsp::addScaled(listening::directionOf(sound.embedding.value()),
                           1 / static_cast<float>(sample.size() + 10), *embeddingCentre_);
        }
    }
    sample_ = directionsOf(sample);
}

LibrarySpace::Direction LibrarySpace::directionOf(const SoundVectors& sound) const {
    Coordinates centred{};
    std::ranges::transform(
        sound.signature, centre_, centred.begin(),
        [](std::int8_t value, float centre) { return static_cast<float>(value) - centre; });
    Direction direction(similarity::signatureSize);
    for (std::size_t axis = 0; axis < similarity::signatureSize; ++axis) {
        direction[axis] = dsp::dot(centred, axes_.row(axis));
    }
    scaleToLength(direction, embeddingCentre_ ? std::sqrt(1 - embeddingShare) : 1);
    if (embeddingCentre_) {
        listening::Direction embedding = listening::directionOf(sound.embedding.value());
        dsp::addScaled(*embeddingCentre_, -1, embedding);
        const std::span<float> used = std::span(embedding).first(embeddingCoordinates);
        scaleToLength(used, std::sqrt(embeddingShare));
        direction.insert(direction.end(), used.begin(), used.end());
    }
    return direction;
}

std::vector<LibrarySpace::Direction>
LibrarySpace::directionsOf(std::span<const SoundVectors> sounds) const {
    std::vector<Direction> directions(sounds.size());
    std::ranges::transform(sounds, directions.begin(),
                           [this](const SoundVectors& sound) { return directionOf(sound); });
    return directions;
}

} // namespace sonomorph::suggestion
