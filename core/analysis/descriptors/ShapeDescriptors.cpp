#include "core/analysis/descriptors/ShapeDescriptors.h"

#include "core/signal/dsp/ComponentKernels.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sonomorph::descriptors {
namespace {

/// Centroid, spread, skewness, kurtosis and slope (6.1.1 to 6.1.5). With all weight in one place,
/// skewness and kurtosis are none.
Moments momentsOf(const dsp::WeightSums& sums, std::size_t axisIndex, const Axis& axis) {
    if (!(sums.total > 0)) {
        return {};
    }
    const auto [second, third, fourth] = sums.central[axisIndex];
    const float centroid = sums.centroids[axisIndex];
    const float variance = second / sums.total;
    const float spread = std::sqrt(variance);
    Moments moments{centroid, spread, {}, {}, (centroid - axis.mean) / axis.sumOfSquares};
    // A smaller spread is only the rounding error of the centroid.
    if (spread > 1e-5F * std::max(std::abs(centroid), 1.0F)) {
        moments.skewness = third / second / spread;
        moments.kurtosis = fourth / second / variance;
    }
    return moments;
}

PerAmplitudeScale<Moments> momentsOnEachScale(const dsp::ShapeSums& sums, std::size_t axisIndex,
                                              const Axis& axis) {
    return {momentsOf(sums.weights[0], axisIndex, axis),
            momentsOf(sums.weights[1], axisIndex, axis),
            momentsOf(sums.weights[2], axisIndex, axis)};
}

struct SeriesOnOneScale {
    Reading deviation;
    Reading oddToEven;
    std::array<Reading, 3> tristimulus;
};

SeriesOnOneScale seriesOnOneScale(std::span<const float> weights) {
    const std::size_t size = weights.size();
    // Four lanes, so that the loop vectorises. The first four and the last few are added below.
    using Four = std::array<float, 4>;
    Four rest{};
    Four bends{};
    std::size_t place = 4;
    for (; place + 4 < size; place += 4) {
        const float* const some = &weights[place - 1];
        for (std::size_t lane = 0; lane < 4; ++lane) {
            rest[lane] += some[lane + 1];
            bends[lane] += std::abs(2 * some[lane + 1] - some[lane] - some[lane + 2]);
        }
    }
    float bend = bends[0] + bends[1] + bends[2] + bends[3];
    const auto addBendAt = [&](std::size_t at) {
        if (at > 0 && at + 1 < size) {
            bend += std::abs(2 * weights[at] - weights[at - 1] - weights[at + 1]);
        }
    };
    Four low{};
    for (std::size_t lane = 0; lane < 4; ++lane) {
        low[lane] = lane < size ? weights[lane] : 0.0F;
        rest[lane] += place + lane < size ? weights[place + lane] : 0.0F;
        addBendAt(lane);
        addBendAt(place + lane);
    }
    const float odd = low[0] + low[2] + rest[0] + rest[2];
    const float even = low[1] + low[3] + rest[1] + rest[3];
    const float total = odd + even;
    SeriesOnOneScale series{{},
                            odd / even,
                            {low[0] / total, (low[1] + low[2] + low[3]) / total,
                             (rest[0] + rest[1] + rest[2] + rest[3]) / total}};
    if (size >= 2 && total > 0) {
        const float ends =
            std::abs(weights[0] - weights[1]) + std::abs(weights[size - 1] - weights[size - 2]);
        series.deviation = (ends / 2 + bend / 3) / static_cast<float>(size);
    }
    return series;
}

} // namespace

Reading rolloffHz(const Components& components, float share) {
    constexpr std::size_t stride = 16;
    const std::span<const float> powers = components.powers();
    float missing = share * components.totalPower();
    if (!(missing > 0)) {
        return {};
    }
    std::size_t place = 0;
    if (powers.size() > 4 * stride) {
        // Sums only a few blocks at a time, as most spectra roll off early.
        std::array<float, 16> runs{};
        std::size_t run = runs.size();
        for (; place + stride < powers.size(); place += stride, ++run) {
            if (run == runs.size()) {
                const std::size_t count = std::min(runs.size(), (powers.size() - place) / stride);
                dsp::sumBlocks(powers.subspan(place), stride, std::span(runs).first(count));
                run = 0;
            }
            if (runs[run] >= missing) {
                break;
            }
            missing -= runs[run];
        }
    }
    for (; place + 1 < powers.size() && powers[place] < missing; ++place) {
        missing -= powers[place];
    }
    return components.hz().places[place];
}

SeriesValues seriesOf(const Components& components) {
    const PerAmplitudeScale<std::span<const float>> weights = components.weights();
    const SeriesOnOneScale linear = seriesOnOneScale(weights.linear);
    const SeriesOnOneScale power = seriesOnOneScale(weights.power);
    const SeriesOnOneScale level = seriesOnOneScale(weights.level);
    return {{linear.deviation, power.deviation, level.deviation},
            {linear.oddToEven, power.oddToEven, level.oddToEven},
            {linear.tristimulus, power.tristimulus, level.tristimulus}};
}

ShapeMeter::ShapeMeter(std::size_t capacity, float rolloffShare)
    : rolloffShare_(rolloffShare), reciprocals_(capacity), sumsOfReciprocals_(capacity),
      previousAmplitudes_(capacity), previousLevels_(capacity) {
    double reciprocals = 0;
    for (std::size_t distance = 1; distance < capacity; ++distance) {
        reciprocals_[distance] = 1 / static_cast<float>(distance);
        reciprocals += reciprocals_[distance];
        sumsOfReciprocals_[distance] = static_cast<float>(reciprocals);
    }
}

ShapeValues ShapeMeter::measure(const Components& components) {
    const dsp::ShapeSums sums =
        dsp::sumShape({components.amplitudes(),
                       components.weights().level.data(),
                       {components.hz().places.data(), components.octaves().places.data()},
                       reciprocals_.data(),
                       previousAmplitudes_.data(),
                       previousLevels_.data()});
    for (; previousSize_ > components.size(); --previousSize_) {
        previousAmplitudes_[previousSize_ - 1] = 0;
        previousLevels_[previousSize_ - 1] = 0;
    }
    previousSize_ = components.size();
    // One less the normalised correlation with the previous weights (6.2.1).
    const auto variationOn = [&](std::size_t scale) -> Reading {
        const float norm = std::sqrt(sums.weights[scale].squares);
        const Reading likeness =
            sums.weights[scale].withPrevious / norm / std::exchange(previousNorms_[scale], norm);
        return likeness ? Reading(std::max(1 - *likeness, 0.0F)) : Reading();
    };
    return {momentsOnEachScale(sums, 0, components.hz()),
            momentsOnEachScale(sums, 1, components.octaves()),
            decreaseOf(components.amplitudes(), sums),
            rolloffHz(components, rolloffShare_),
            {variationOn(0), variationOn(1), variationOn(2)}};
}

Reading ShapeMeter::decreaseOf(std::span<const float> amplitudes,
                               const dsp::ShapeSums& sums) const {
    const float rise = sums.withSlope - amplitudes[0] * sumsOfReciprocals_[amplitudes.size() - 1];
    const float rest = sums.weights[0].total - amplitudes[0];
    // If the first amplitude dominates, `rest` suffers from cancellation, so sum it directly.
    return rise / (rest > amplitudes[0] ? rest : dsp::sum(amplitudes.subspan(1)));
}

} // namespace sonomorph::descriptors
