#include "core/signal/dsp/Statistics.h"

#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numeric>

namespace sonomorph::dsp {
namespace {

template <class Reduce>
std::vector<float> reduceSlices(std::span<const float> values, std::size_t count, Reduce reduce) {
    assert(!values.empty());
    std::vector<float> results(count);
    for (std::size_t slice = 0; slice < count; ++slice) {
        // A value on a border goes into both slices, so that reversed input gives reversed output.
        const std::size_t first = slice * values.size() / count;
        const std::size_t end = ((slice + 1) * values.size() + count - 1) / count;
        results[slice] = reduce(values.subspan(first, end - first));
    }
    return results;
}

} // namespace

float meanOf(std::span<const float> values) {
    assert(!values.empty());
    return sum(values) / static_cast<float>(values.size());
}

float deviationOf(std::span<const float> values) {
    const double mean = meanOf(values);
    double squares = 0;
    for (const float value : values) {
        squares += (value - mean) * (value - mean);
    }
    return static_cast<float>(std::sqrt(squares / static_cast<double>(values.size())));
}

float quantile(std::vector<float> values, float share) {
    assert(!values.empty());
    const double rank = share * static_cast<double>(values.size() - 1);
    const std::size_t count = values.size();
    std::array<float, 512> few;
    std::span<float> padded = few;
    if (count + selectionPadding <= few.size()) {
        std::copy_n(values.data(), count, few.data());
    } else {
        values.reserve(count + selectionPadding);
        values.resize(count + selectionPadding);
        padded = values;
    }
    const auto [lower, upper] =
        selectRank(padded.first(count + selectionPadding), static_cast<std::size_t>(rank));
    const auto part = static_cast<float>(rank - std::floor(rank));
    return part > 0 ? std::lerp(lower, upper, part) : lower;
}

float weightedQuantile(std::span<const float> values, std::span<const float> weights, float share) {
    assert(!values.empty() && weights.size() == values.size());
    std::vector<std::pair<float, float>> ranked(values.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
        ranked[index] = {values[index], weights[index]};
    }
    std::ranges::sort(ranked);
    double missing = share * std::accumulate(weights.begin(), weights.end(), 0.0);
    for (const auto& [value, weight] : ranked) {
        missing -= weight;
        if (missing <= 0) {
            return value;
        }
    }
    return ranked.back().first;
}

std::span<const float> stretchAbove(std::span<const float> values, float share) {
    const float threshold = share * peakOf(values);
    if (!(threshold > 0)) {
        return values.first(0);
    }
    const auto reaches = [=](float value) -> bool { return value >= threshold; };
    return {std::ranges::find_if(values, reaches),
            std::ranges::find_if(values.rbegin(), values.rend(), reaches).base()};
}

std::vector<float> movingMean(std::span<const float> values, std::size_t reach) {
    std::vector<float> means(values.size());
    movingMean(values, reach, means);
    return means;
}

std::vector<float> movingMaximum(std::span<const float> values, std::size_t reach) {
    std::vector<float> maxima(values.begin(), values.end());
    std::vector<float> before;
    // The reach that is covered about doubles with each pass.
    for (std::size_t covered = 0; covered < reach && !values.empty();) {
        const std::size_t step = std::min(covered + 1, reach - covered);
        before = maxima;
        for (std::size_t place = 0; place < values.size(); ++place) {
            maxima[place] = std::max({before[place - std::min(step, place)], before[place],
                                      before[std::min(place + step, values.size() - 1)]});
        }
        covered += step;
    }
    return maxima;
}

float interpolate(std::span<const float> values, double place) {
    assert(!values.empty());
    place = std::clamp(place, 0.0, static_cast<double>(values.size() - 1));
    const auto lower = static_cast<std::size_t>(place);
    const float upper = values[std::min(lower + 1, values.size() - 1)];
    return values[lower] +
           (upper - values[lower]) * static_cast<float>(place - static_cast<double>(lower));
}

std::vector<float> sliceMeans(std::span<const float> values, std::size_t count) {
    return reduceSlices(values, count, meanOf);
}

std::vector<float> sliceMaxima(std::span<const float> values, std::size_t count) {
    return reduceSlices(values, count,
                        [](std::span<const float> slice) { return std::ranges::max(slice); });
}

Line fitLine(std::span<const float> values) {
    const double mean = meanOf(values);
    const double middle = static_cast<double>(values.size() - 1) / 2;
    double products = 0;
    double squares = 0;
    for (std::size_t place = 0; place < values.size(); ++place) {
        const double offset = static_cast<double>(place) - middle;
        products += offset * (values[place] - mean);
        squares += offset * offset;
    }
    const double slope = squares > 0 ? products / squares : 0;
    return {mean - slope * middle, slope};
}

} // namespace sonomorph::dsp
