#include "core/analysis/morphology/Surface.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr std::size_t flickerTrendReach = 12;
constexpr std::size_t flickerBlockSteps = 45;
/// Ten seconds from the middle are enough to judge the surface.
constexpr std::size_t mostFlickerSteps = 4500;

struct Flicker {
    std::vector<float> trend;
    std::vector<float> ripple; ///< as a share of the trend
};

Flicker flickerOf(std::span<const float> envelope) {
    Flicker flicker{dsp::movingMean(envelope, flickerTrendReach),
                    std::vector<float>(envelope.size())};
    for (std::size_t step = 0; step < envelope.size(); ++step) {
        flicker.ripple[step] = envelope[step] / flicker.trend[step] - 1;
    }
    return flicker;
}

/// Weighted quantiles, at `shares`, of a curve's block means.
template <std::size_t count>
std::array<float, count> blockQuantiles(std::span<const float> values,
                                        std::span<const float> blockWeights,
                                        std::array<float, count> shares) {
    const std::vector<float> blocks = dsp::sliceMeans(values, blockWeights.size());
    for (float& share : shares) {
        share = dsp::weightedQuantile(blocks, blockWeights, share);
    }
    return shares;
}

} // namespace

Surface measureSurface(const BandEnvelopes& envelopes, const Pulse& grain) {
    const std::size_t steps = std::min(envelopes[0].size(), mostFlickerSteps);
    std::vector<float> loudness(steps);
    std::vector<Flicker> bands;
    for (std::size_t band = 1; band < envelopes.size(); ++band) {
        const std::span<const float> envelope =
            std::span(envelopes[band]).subspan((envelopes[0].size() - steps) / 2, steps);
        dsp::addScaled(envelope, 1, loudness);
        bands.push_back(flickerOf(envelope));
    }
    const Flicker all = flickerOf(loudness);
    const std::vector<float> blockWeights =
        dsp::sliceMeans(all.trend, std::max<std::size_t>(steps / flickerBlockSteps, 5));
    std::vector<float> products(steps);
    const auto typicalProduct = [&](const Flicker& first, const Flicker& second) -> float {
        dsp::multiply(first.ripple, second.ripple, products);
        return blockQuantiles<1>(products, blockWeights, {0.5F})[0];
    };
    constexpr float faintestPower = 1e-4F;
    Surface surface{std::sqrt(typicalProduct(all, all)),
                    {logSeconds(static_cast<double>(steps) / descriptors::fineRateHz),
                     logSeconds(grain.periodS), grain.height, grain.prominence, grain.shorter}};
    for (const float power : blockQuantiles<4>(products, blockWeights, {0.2F, 0.5F, 0.7F, 0.85F})) {
        surface.features.push_back(std::log(power + faintestPower));
    }
    dsp::multiply(products, all.ripple, products);
    for (const float cube : blockQuantiles<3>(products, blockWeights, {0.3F, 0.5F, 0.8F})) {
        surface.features.push_back(std::cbrt(cube));
    }
    for (const float height : {0.08F, 0.16F, 0.3F}) {
        std::size_t grains = 0;
        for (std::size_t step = 1; step < steps; ++step) {
            grains += all.ripple[step] > height && all.ripple[step - 1] <= height ? 1U : 0U;
        }
        const auto count = static_cast<float>(grains);
        append(surface.features,
               {saturated(count, 6), std::sqrt(count / static_cast<float>(steps))});
    }
    for (std::size_t band = 0; band < bands.size(); ++band) {
        append(surface.features,
               {dsp::sum(bands[band].trend) / dsp::sum(all.trend),
                std::log(typicalProduct(bands[band], bands[band]) + faintestPower)});
        for (std::size_t other = band + 1; other < std::min(band + 3, bands.size()); ++other) {
            surface.features.push_back(
                std::asinh(typicalProduct(bands[band], bands[other]) / (10 * faintestPower)));
        }
    }
    return surface;
}

} // namespace sonomorph::morphology
