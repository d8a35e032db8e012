#include "core/analysis/morphology/Arc.h"

#include "core/base/PerThread.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <functional>

namespace sonomorph::morphology {
namespace {

/// Isotonic regression by pooling adjacent violators: the nearest values that never fall.
void makeRising(std::span<float> values) {
    struct Pool {
        double sum;
        double count;
    };
    thread_local auto& storage = newForThisThread<std::vector<Pool>>();
    storage.resize(std::max(storage.size(), values.size()));
    Pool* const first = storage.data();
    Pool* end = first;
    for (const float value : values) {
        Pool pool{value, 1};
        for (; end != first && end[-1].sum * pool.count > pool.sum * end[-1].count; --end) {
            pool = {pool.sum + end[-1].sum, pool.count + end[-1].count};
        }
        *end++ = pool;
    }
    auto next = values.begin();
    for (const Pool& pool : std::span(first, end)) {
        next = std::fill_n(next, static_cast<std::size_t>(pool.count),
                           static_cast<float>(pool.sum / pool.count));
    }
}

Arc arcWithTopAt(std::span<const float> contour, std::size_t top) {
    std::vector<float> fitted(contour.begin(), contour.end());
    makeRising(std::span(fitted).first(top + 1));
    const std::span<float> falling = std::span(fitted).subspan(top + 1);
    std::ranges::reverse(falling);
    makeRising(falling);
    std::ranges::reverse(falling);
    const auto count = static_cast<float>(contour.size());
    const float highest = std::ranges::max(fitted);
    const float misfit = std::sqrt(dsp::squaredDistance(contour, fitted) / count);
    const float unexplained = (misfit + 1e-4F) / (dsp::deviationOf(contour) + 1e-4F);
    return {highest - fitted.front(), highest - fitted.back(),
            (static_cast<float>(top) + 0.5F) / count, misfit,
            std::max(1 - unexplained * unexplained, 0.0F)};
}

} // namespace

Arc fitArc(std::span<const float> contour) {
    return arcWithTopAt(contour,
                        dsp::placeOfMaximum(dsp::movingMean(contour, contour.size() / 16)));
}

Arc fitRise(std::span<const float> contour) {
    return arcWithTopAt(contour, contour.size() - 1);
}

std::vector<float> upsideDown(std::span<const float> contour) {
    std::vector<float> turned(contour.size());
    std::ranges::transform(contour, turned.begin(), std::negate<>());
    return turned;
}

std::size_t countLegs(std::span<const float> contour, float depth) {
    std::size_t legs = 0;
    int direction = 0;
    float lowest = contour.front();
    float highest = contour.front();
    for (const float value : contour) {
        const bool turnsUp = direction <= 0 && value > lowest + depth;
        if (turnsUp || (direction >= 0 && value < highest - depth)) {
            ++legs;
            direction = turnsUp ? 1 : -1;
            lowest = value;
            highest = value;
        }
        lowest = std::min(lowest, value);
        highest = std::max(highest, value);
    }
    return legs;
}

void addSimplicity(Features& features, std::span<const float> contour, float step) {
    const std::vector<float> turned = upsideDown(contour);
    for (const Arc& arc : {fitRise(contour), fitRise(turned), fitArc(contour), fitArc(turned)}) {
        append(features, {std::sqrt(1 - arc.fit), saturated(arc.misfit, step / 2)});
    }
    const auto [lowest, highest] = std::ranges::minmax(contour);
    for (const float depth : {step, std::max(step, (highest - lowest) / 3)}) {
        features.push_back(saturated(static_cast<float>(countLegs(contour, depth)), 4));
    }
}

} // namespace sonomorph::morphology
