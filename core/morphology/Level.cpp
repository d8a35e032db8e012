#include "core/morphology/Level.h"

#include "core/dsp/Scales.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph {

std::vector<float> levelDb(const Tracks& tracks, TimeSpan span, std::size_t reach, float floorDb) {
    return relativeDb(movingMean(fineCurve(tracks, span), reach), floorDb);
}

std::vector<float> relativeDb(std::span<const float> powers, float floorDb) {
    std::vector<float> levels(powers.size());
    logarithms(powers, 1 / std::max(peakOf(powers), 1e-30F), dbToPower(floorDb), levels);
    scaleAndFloor(levels, 10 * std::numbers::log10e_v<float>, 0, floorDb, levels);
    return levels;
}

TimeSpan coreOf(const Tracks& tracks, TimeSpan span, float rangeDb) {
    const std::vector<float> powers = fineCurve(tracks, span);
    const std::vector<float> smoothed = movingMean(powers, 3);
    const std::span<const float> core = stretchAbove(smoothed, dbToPower(-rangeDb));
    if (core.empty()) {
        return span;
    }
    // Smoothing has spread any sharp edge outwards.
    const float threshold = peakOf(smoothed) * dbToPower(-rangeDb);
    auto first = static_cast<std::size_t>(core.data() - smoothed.data());
    std::size_t end = first + core.size();
    for (int step = 0; step < 3 && first + 1 < end; ++step) {
        first += powers[first] < threshold ? 1U : 0U;
        end -= first + 1 < end && powers[end - 1] < threshold ? 1U : 0U;
    }
    return fineStretch(span, first, end);
}

TimeSpan fineStretch(TimeSpan span, std::size_t first, std::size_t end) {
    const double origin = std::round(span.startS * fineRateHz);
    return {(origin + static_cast<double>(first)) / fineRateHz,
            (origin + static_cast<double>(end)) / fineRateHz};
}

} // namespace sonomorph
