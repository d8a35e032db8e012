#include "core/descriptors/ShapeDescriptors.h"

#include "core/dsp/ComponentKernels.h"
#include "core/dsp/VectorMath.h"

#include <algorithm>
#include <utility>

namespace sonomorph::descriptors {
namespace {

template <class Measure>
auto onEachScale(const Components& components, Measure measure)
    -> PerAmplitudeScale<decltype(measure(components.amplitudes()))> {
    const PerAmplitudeScale<std::span<const float>> weights = components.weights();
    return {measure(weights.linear), measure(weights.power), measure(weights.level)};
}

Moments momentsOf(double total, double centroid, const std::array<float, 3>& central,
                  const Axis& axis) {
    const auto [second, third, fourth] = central;
    const double variance = second / total;
    const double spread = std::sqrt(variance);
    Moments moments{centroid, spread, {}, {}, (centroid - axis.mean) / axis.sumOfSquares};
    // A smaller spread is only the rounding error of the centroid.
    if (spread > 1e-5 * std::max(std::abs(centroid), 1.0)) {
        moments.skewness = third / total / (variance * spread);
        moments.kurtosis = fourth / total / (variance * variance);
    }
    return moments;
}

} // namespace

Reading rolloffHz(const Components& components, float share) {
    constexpr std::size_t stride = 64;
    const std::span<const float> powers = components.powers();
    float missing = share * components.totalPower();
    if (!(missing > 0)) {
        return {};
    }
    std::size_t place = 0;
    for (; place + stride < powers.size(); place += stride) {
        const float run = dsp::sum(powers.subspan(place, stride));
        if (run >= missing) {
            break;
        }
        missing -= run;
    }
    for (; place + 1 < powers.size() && powers[place] < missing; ++place) {
        missing -= powers[place];
    }
    return components.hz().places[place];
}

Reading deviationFromEnvelope(std::span<const float> weights) {
    const std::size_t size = weights.size();
    if (size < 2 || !(dsp::sum(weights) > 0)) {
        return {};
    }
    float distances =
        (std::abs(weights[0] - weights[1]) + std::abs(weights[size - 1] - weights[size - 2])) / 2;
    for (std::size_t place = 1; place + 1 < size; ++place) {
        distances += std::abs(2 * weights[place] - weights[place - 1] - weights[place + 1]) / 3;
    }
    return distances / static_cast<float>(size);
}

Reading oddToEvenRatio(std::span<const float> weights) {
    std::array<float, 2> sums{};
    for (std::size_t place = 0; place < weights.size(); ++place) {
        sums[place % 2] += weights[place];
    }
    return sums[0] / sums[1];
}

std::array<Reading, 3> tristimulusOf(std::span<const float> weights) {
    const std::size_t low = std::min<std::size_t>(weights.size(), 4);
    const float total = dsp::sum(weights);
    return {weights[0] / total, dsp::sum(weights.subspan(1, low - 1)) / total,
            dsp::sum(weights.subspan(low)) / total};
}

SeriesValues seriesOf(const Components& components) {
    return {onEachScale(components, deviationFromEnvelope), onEachScale(components, oddToEvenRatio),
            onEachScale(components, tristimulusOf)};
}

ShapeMeter::ShapeMeter(std::size_t capacity, float rolloffShare)
    : rolloffShare_(rolloffShare), reciprocals_(capacity), sumsOfReciprocals_(capacity) {
    double reciprocals = 0;
    for (std::size_t distance = 1; distance < capacity; ++distance) {
        reciprocals_[distance] = 1 / static_cast<float>(distance);
        reciprocals += reciprocals_[distance];
        sumsOfReciprocals_[distance] = static_cast<float>(reciprocals);
    }
    for (Previous* previous : {&previous_.linear, &previous_.power, &previous_.level}) {
        previous->weights.resize(capacity);
    }
}

ShapeValues ShapeMeter::measure(const Components& components) {
    const PerAmplitudeScale<std::span<const float>> weights = components.weights();
    const OnOneScale linear = measureScale(components, weights.linear, previous_.linear);
    const OnOneScale power = measureScale(components, weights.power, previous_.power);
    const OnOneScale level = measureScale(components, weights.level, previous_.level);
    return {{linear.overHz, power.overHz, level.overHz},
            {linear.overOctaves, power.overOctaves, level.overOctaves},
            decreaseOf(components.amplitudes()),
            rolloffHz(components, rolloffShare_),
            {linear.variation, power.variation, level.variation}};
}

void ShapeMeter::interrupt() {
    for (Previous* previous : {&previous_.linear, &previous_.power, &previous_.level}) {

        previous->norm = 0;
    }
}

Reading ShapeMeter::decreaseOf(std::span<const float> amplitudes) const {
    const float rise = dsp::dot(amplitudes, reciprocals_) -
                       amplitudes[0] * sumsOfReciprocals_[amplitudes.size() - 1];
    return rise / dsp::sum(amplitudes.subspan(1));
}

ShapeMeter::OnOneScale ShapeMeter::measureScale(const Components& components,
                                                std::span<const float> weights,
                                                Previous& previous) {
    const dsp::AxisPair axes{components.hz().places, components.octaves().places};
    const dsp::WeightSums sums = dsp::sumWeights(weights, axes, previous.weights);
    std::ranges::fill(std::span(previous.weights).subspan(weights.size()), 0.0F);
    const float norm = std::sqrt(sums.squares);
    const Reading likeness = sums.withPrevious / norm / std::exchange(previous.norm, norm);
    const double total = sums.total;
    if (!(total > 0)) {
        return {};
    }
    const std::array<double, 2> centroids{sums.withPlaces[0] / total, sums.withPlaces[1] / total};
    const std::array<std::array<float, 3>, 2> central = dsp::centralSumsOnBoth(
        weights, axes, {static_cast<float>(centroids[0]), static_cast<float>(centroids[1])});
    return {momentsOf(total, centroids[0], central[0], components.hz()),
            momentsOf(total, centroids[1], central[1], components.octaves()),
            likeness ? Reading(std::max(1 - *likeness, 0.0F)) : Reading()};
}

} // namespace sonomorph::descriptors
