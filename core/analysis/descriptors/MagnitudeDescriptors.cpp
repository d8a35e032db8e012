#include "core/analysis/descriptors/MagnitudeDescriptors.h"

#include "core/signal/dsp/ComponentKernels.h"
#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::descriptors {
namespace {

/// The share of a band's bins that make its peak, and its valley.
constexpr float extremeShare = 0.2F;

} // namespace

MagnitudeMeter::MagnitudeMeter(std::size_t capacity) : scratch_(capacity) {}

MagnitudeValues MagnitudeMeter::measureWhole(const Components& bins) {
    if (!(bins.strongest() > 0)) {
        return {};
    }
    const auto count = static_cast<float>(bins.size());
    const dsp::RatioSums sums = dsp::sumRatios(bins.amplitudes(), 1 / bins.strongest(),
                                               Components::amplitudeFloor, bins.logRatios());
    const float mean = sums.total / count;

    MagnitudeValues values;
    const auto [second, third, fourth] = sums.central;
    const float variance = second / count;
    if (variance > 1e-10F) {
        values.skewness = third / count / (variance * std::sqrt(variance));
        values.kurtosis = fourth / count / (variance * variance) - 3;
    }
    values.crest = 1 / sums.total;
    values.flatness = std::exp(sums.logs / count) / mean;
    values.meanRatioDb = 2 * dsp::powerToDb(mean * sums.reciprocals / count);
    const float nats = std::log(sums.squares) - 2 * sums.squaresTimesLogs / sums.squares;
    values.uniformityBits = nats * std::numbers::log2e_v<float>;
    return values;
}

std::array<OctaveValues, 4> MagnitudeMeter::measureOctaves(const Components& bins) {
    return {measureBand(bins, 250, 500), measureBand(bins, 500, 1000),
            measureBand(bins, 1000, 2000), measureBand(bins, 2000, 4000)};
}

OctaveValues MagnitudeMeter::measureBand(const Components& bins, float lowHz, float highHz) {
    const std::span<const float> hz = bins.hz().places;
    const auto first = static_cast<std::size_t>(std::ranges::lower_bound(hz, lowHz) - hz.begin());
    const auto end = static_cast<std::size_t>(std::ranges::lower_bound(hz, highHz) - hz.begin());
    if (first == end || !(bins.strongest() > 0)) {
        return {};
    }
    const std::span<float> ratios(scratch_.data(), end - first);
    const auto count = static_cast<float>(ratios.size());
    dsp::scaleAndFloor(bins.amplitudes().subspan(first, ratios.size()), 1 / bins.strongest(), 0,
                       Components::amplitudeFloor, ratios);
    const float mean = dsp::sum(ratios) / count;
    const float flatness = std::min(
        std::exp(dsp::sum(bins.logRatios().subspan(first, ratios.size())) / count) / mean, 1.0F);
    const float crest = dsp::peakOf(ratios) / mean;

    const float few = std::max(std::floor(extremeShare * count + 0.5F), 1.0F);
    const dsp::ExtremeSums sums = dsp::sumExtremes(ratios, static_cast<std::size_t>(few));
    const float valleyDb = 2 * dsp::powerToDb(sums.smallest / few);
    const float peakDb = 2 * dsp::powerToDb(sums.largest / few);
    return {flatness, crest,    std::min(dsp::powerToDb(flatness) / -60, 1.0F),
            peakDb,   valleyDb, peakDb - valleyDb};
}

} // namespace sonomorph::descriptors
