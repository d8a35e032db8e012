#include "core/suggestion/LibrarySpace.h"

#include "core/dsp/VectorMath.h"
#include "core/learning/LinearAlgebra.h"
#include "core/similarity/Layout.h"
#include "core/similarity/Metric.h"
#include "core/similarity/Ranker.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::suggestion {
namespace {

/// Gives each aspect the say that it has in a search.
LibrarySpace::Direction aspectScales(similarity::Space space) {
    const similarity::AspectValues unrelated = similarity::unrelatedIn(space).value();
    LibrarySpace::Direction scales{};
    for (std::size_t aspect = 0; aspect < similarity::aspectCount; ++aspect) {
        const similarity::Run run = similarity::aspectRuns[aspect];
        std::ranges::fill(std::span(scales).subspan(run.first, run.size),
                          std::sqrt(similarity::defaultWeights[aspect] / unrelated[aspect]));
    }
    return scales;
}

} // namespace

LibrarySpace::LibrarySpace(std::span<const similarity::Signature> sample, similarity::Space space)
    : axes_(similarity::signatureSize, similarity::signatureSize) {
    if (sample.empty()) {
        return;
    }
    const Direction scales = aspectScales(space);
    learning::Matrix scaled(sample.size(), similarity::signatureSize);
    for (std::size_t row = 0; row < sample.size(); ++row) {
        std::ranges::transform(
            sample[row], scales, scaled.row(row).begin(),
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
    // In a small library the commonest difference may be just what a tag is about.
    const double ridge = variance * (0.04 + 10 / static_cast<double>(sample.size()));
    const learning::DoubleMatrix axes = learning::whitening(covariance, ridge).axes;
    for (std::size_t axis = 0; axis < similarity::signatureSize; ++axis) {
        for (std::size_t index = 0; index < similarity::signatureSize; ++index) {
            axes_(axis, index) = static_cast<float>(axes(axis, index)) * scales[index];
        }
    }
    sample_ = directionsOf(sample);
}

LibrarySpace::Direction LibrarySpace::directionOf(const similarity::Signature& signature) const {
    Direction centred{};
    std::ranges::transform(
        signature, centre_, centred.begin(),
        [](std::int8_t value, float centre) { return static_cast<float>(value) - centre; });
    Direction direction{};
    for (std::size_t axis = 0; axis < similarity::signatureSize; ++axis) {
        direction[axis] = dsp::dot(centred, axes_.row(axis));
    }
    const float length = std::sqrt(dsp::dot(direction, direction));
    dsp::scaleAndFloor(direction, length > 1e-6F ? 1 / length : 0, 0, -1, direction);
    return direction;
}

std::vector<LibrarySpace::Direction>
LibrarySpace::directionsOf(std::span<const similarity::Signature> signatures) const {
    std::vector<Direction> directions(signatures.size());
    std::ranges::transform(
        signatures, directions.begin(),
        [this](const similarity::Signature& signature) { return directionOf(signature); });
    return directions;
}

} // namespace sonomorph::suggestion
