#include "core/descriptors/ShapeDescriptors.h"

#include "core/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph {
namespace {

template <class Measure>
auto onEachScale(const Components& components, Measure measure)
    -> PerAmplitudeScale<decltype(measure(components.amplitudes()))> {
    const PerAmplitudeScale<std::span<const float>> weights = components.weights();
    return {measure(weights.linear), measure(weights.power), measure(weights.level)};
}

} // namespace

Moments momentsOf(std::span<const float> weights, const Axis& axis) {
    const double total = sum(weights);
    if (!(total > 0)) {
        return {};
    }
    const double centroid = dot(weights, axis.places) / total;
    const auto [second, third, fourth] =
        centralSums(axis.places, weights, static_cast<float>(centroid));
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

Reading rolloffHz(const Components& components, float share) {
    constexpr std::size_t stride = 64;
    const std::span<const float> powers = components.powers();
    float missing = share * sum(powers);
    if (!(missing > 0)) {
        return {};
    }
    std::size_t place = 0;
    for (; place + stride < powers.size(); place += stride) {
        const float run = sum(powers.subspan(place, stride));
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
    if (size < 2 || !(sum(weights) > 0)) {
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
    const float total = sum(weights);
    return {weights[0] / total, sum(weights.subspan(1, low - 1)) / total,
            sum(weights.subspan(low)) / total};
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
        previous->weights.reserve(capacity);
    }
}

ShapeValues ShapeMeter::measure(const Components& components) {
    const auto over = [&](const Axis& axis) -> PerAmplitudeScale<Moments> {
        return onEachScale(components, [&](std::span<const float> weights) -> Moments {
            return momentsOf(weights, axis);
        });
    };
    const PerAmplitudeScale<std::span<const float>> weights = components.weights();
    return {over(components.hz()),
            over(components.octaves()),
            decreaseOf(components.amplitudes()),
            rolloffHz(components, rolloffShare_),
            {variationFrom(previous_.linear, weights.linear),
             variationFrom(previous_.power, weights.power),
             variationFrom(previous_.level, weights.level)}};
}

void ShapeMeter::interrupt() {
    for (Previous* previous : {&previous_.linear, &previous_.power, &previous_.level}) {
        previous->weights.clear();
        previous->norm = 0;
    }
}

Reading ShapeMeter::decreaseOf(std::span<const float> amplitudes) const {
    const float rise =
        dot(amplitudes, reciprocals_) - amplitudes[0] * sumsOfReciprocals_[amplitudes.size() - 1];
    return rise / sum(amplitudes.subspan(1));
}

Reading ShapeMeter::variationFrom(Previous& previous, std::span<const float> weights) {
    const float norm = std::sqrt(dot(weights, weights));
    const std::size_t shared = std::min(weights.size(), previous.weights.size());
    const Reading likeness = dot(weights.first(shared), previous.weights) / norm / previous.norm;
    previous.weights.assign(weights.begin(), weights.end());
    previous.norm = norm;
    return likeness ? Reading(std::max(1 - *likeness, 0.0F)) : Reading();
}

} // namespace sonomorph
