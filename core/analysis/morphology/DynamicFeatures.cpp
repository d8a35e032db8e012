#include "core/analysis/morphology/DynamicFeatures.h"

#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Beats.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr float lowestDb = -45;

void addOutline(Features& features, std::span<const float> powers) {
    for (const float db : relativeDb(powers, lowestDb)) {
        features.push_back(saturated(db, 25));
    }
}

/// The times at which given shares of the energy have passed, as shares of the length.
void addEnergyQuantiles(Features& features, std::span<const float> powers) {
    const double total = dsp::meanOf(powers) * static_cast<double>(powers.size());
    double passed = 0;
    std::size_t step = 0;
    for (const double share : {0.03, 0.15, 0.5, 0.85, 0.97}) {
        for (; step + 1 < powers.size() && passed + powers[step] < share * total; ++step) {
            passed += powers[step];
        }
        features.push_back((static_cast<float>(step) + 0.5F) / static_cast<float>(powers.size()));
    }
}

/// For each of three ranges below the peak: the time within it before and after the peak.
void addRiseAndFall(Features& features, std::span<const float> smoothed) {
    const float* peak = &smoothed[dsp::placeOfMaximum(smoothed)];
    for (const float rangeDb : {6.0F, 12.0F, 20.0F}) {
        const float share = dsp::dbToPower(-rangeDb);
        const std::span<const float> within = dsp::stretchAbove(smoothed, share);
        const auto length = static_cast<double>(std::max<std::size_t>(within.size(), 1));
        const auto before = static_cast<double>(within.empty() ? 0 : peak - within.data());
        const std::ptrdiff_t above =
            std::ranges::count_if(within, [=](float power) { return power >= share * *peak; });
        append(features, {logSeconds(before / descriptors::fineRateHz),
                          logSeconds((length - before) / descriptors::fineRateHz),
                          logSeconds(length / descriptors::fineRateHz),
                          static_cast<float>((before + 0.5) / length),
                          static_cast<float>(length / static_cast<double>(smoothed.size())),
                          static_cast<float>(static_cast<double>(above) / length)});
    }
}

/// The linear trend of the level over the whole, over each half, and without the ends.
void addTrends(Features& features, std::span<const float> powers) {
    const std::vector<float> levels = relativeDb(powers, lowestDb);
    const std::span<const float> all = levels;
    for (const std::span<const float> part :
         {all, all.first(all.size() / 2), all.last(all.size() / 2),
          all.subspan(1, all.size() - 2)}) {
        features.push_back(saturated(
            static_cast<float>(dsp::fitLine(part).slope) * static_cast<float>(part.size()), 15));
    }
}

/// The count and regularity of level peaks, which tell an even train of events from a clatter.
void addSwells(Features& features, std::span<const float> smoothed) {
    const std::vector<float> levels = relativeDb(dsp::movingMean(smoothed, 10), lowestDb);
    for (const float depthDb : {6.0F, 14.0F}) {
        const Beats beats = beatsIn(levels, depthDb);
        append(features,
               {saturated(static_cast<float>(beats.count) - 1, 4),
                saturated(beats.unevenness, 0.4F), beats.reach, saturated(beats.spreadDb, 6)});
    }
}

} // namespace

Features dynamicFeatures(const descriptors::Tracks& tracks, TimeSpan core) {
    const std::vector<float> powers = descriptors::fineCurve(tracks, core);
    const std::vector<float> smoothed = dsp::movingMean(powers, 4);
    Features features{logSeconds(core.lengthS())};
    addOutline(features, dsp::sliceMeans(powers, 12));
    addEnergyQuantiles(features, powers);
    addRiseAndFall(features, smoothed);
    addTrends(features, dsp::sliceMeans(powers, 16));

    // The peak envelope, which is how a train of events is perceived.
    addOutline(features, dsp::sliceMaxima(smoothed, 4));
    addOutline(features, dsp::sliceMaxima(smoothed, 7));
    addTrends(features, dsp::movingMaximum(dsp::sliceMaxima(smoothed, 20), 2));

    // The body of the sound alone, without a faint reverb tail.
    const std::vector<float> body = descriptors::fineCurve(tracks, coreOf(tracks, core, 18));
    addOutline(features, dsp::sliceMeans(body, 8));
    addTrends(features, dsp::sliceMeans(body, 12));

    constexpr float clearStepDb = 8;
    addSimplicity(features, relativeDb(dsp::sliceMeans(smoothed, 32), lowestDb), clearStepDb);
    addSimplicity(features, relativeDb(dsp::sliceMaxima(smoothed, 12), lowestDb), clearStepDb);
    addSwells(features, smoothed);
    return features;
}

} // namespace sonomorph::morphology
