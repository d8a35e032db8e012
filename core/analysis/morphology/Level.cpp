#include "core/analysis/morphology/Level.h"

#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::morphology {

std::vector<float> levelDb(const descriptors::Tracks& tracks, TimeSpan span, std::size_t reach,
                           float floorDb) {
    return relativeDb(dsp::movingMean(descriptors::fineCurve(tracks, span), reach), floorDb);
}

std::vector<float> relativeDb(std::span<const float> powers, float floorDb) {
    std::vector<float> levels(powers.size());
    dsp::logarithms(powers, 1 / std::max(dsp::peakOf(powers), 1e-30F), dsp::dbToPower(floorDb),
                    levels);
    dsp::scaleAndFloor(levels, 10 * std::numbers::log10e_v<float>, 0, floorDb, levels);
    return levels;
}

TimeSpan coreOf(const descriptors::Tracks& tracks, TimeSpan span, float rangeDb) {
    const std::vector<float> powers = descriptors::fineCurve(tracks, span);
    const std::vector<float> smoothed = dsp::movingMean(powers, 3);
    const std::span<const float> core = dsp::stretchAbove(smoothed, dsp::dbToPower(-rangeDb));
    if (core.empty()) {
        return span;
    }
    // Smoothing has spread any sharp edge outwards.
    const float threshold = dsp::peakOf(smoothed) * dsp::dbToPower(-rangeDb);
    auto first = static_cast<std::size_t>(core.data() - smoothed.data());
    std::size_t end = first + core.size();
    for (int step = 0; step < 3 && first + 1 < end; ++step) {
        first += powers[first] < threshold ? 1U : 0U;
        end -= first + 1 < end && powers[end - 1] < threshold ? 1U : 0U;
    }
    return fineStretch(span, first, end);
}

TimeSpan fineStretch(TimeSpan span, std::size_t first, std::size_t end) {
    const double origin = std::round(span.startS * descriptors::fineRateHz);
    return {(origin + static_cast<double>(first)) / descriptors::fineRateHz,
            (origin + static_cast<double>(end)) / descriptors::fineRateHz};
}

} // namespace sonomorph::morphology
