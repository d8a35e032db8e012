#include "core/morphology/Tones.h"

#include "core/dsp/Scales.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/Partials.h"

namespace sonomorph::morphology {
namespace {

constexpr std::size_t toneMoments = 5;
constexpr std::size_t shortToneWindow = 1024;
constexpr std::size_t longToneWindow = 8192;
/// Below this, any bump in dark noise is as narrow as a partial is through the short window.
constexpr float lowestQuickHz = 400;
/// A sound that is shorter gains nothing from the long window.
constexpr double shortestForLongWindowS = 0.04;

/// The frames' fundamental is sure between these.
constexpr float lowestTrackedHz = 45;
constexpr float highestTrackedHz = 4500;
constexpr float lowestNoteHz = 25;

float shareOf(std::span<const Partial> partials) {
    float share = 0;
    for (const Partial& partial : partials) {
        share += partial.share;
    }
    return std::min(share, 1.0F);
}

/// The highest fundamental whose harmonics hold nearly all the partials' power; 0 for none.
float commonFundamentalHz(std::span<const Partial> partials) {
    constexpr float nearlyAll = 0.93F;
    constexpr float widestMiss = 0.12F;
    constexpr std::size_t richSeries = 10;
    const float total = shareOf(partials);
    if (total < 0.5F) {
        return 0;
    }
    const float strongestHz = std::ranges::max(partials, {}, &Partial::share).hz;
    for (int number = 1; number <= 12; ++number) {
        const float f0Hz = strongestHz / static_cast<float>(number);
        float held = 0;
        std::size_t harmonics = 0;
        bool isHeard = false;
        for (const Partial& partial : partials) {
            const float harmonic = std::max(std::round(partial.hz / f0Hz), 1.0F);
            const bool fits = std::abs(partial.hz / f0Hz - harmonic) < widestMiss;
            held += fits ? partial.share : 0.0F;
            harmonics += fits ? 1U : 0U;
            isHeard = isHeard || (fits && harmonic == 1);
        }
        if (held > nearlyAll * total) {
            // A few partials without their fundamental are a chord or a drum.
            return f0Hz >= lowestNoteHz && (isHeard || harmonics >= richSeries) ? f0Hz : 0.0F;
        }
    }
    return 0;
}

std::optional<float> extremeNoteAmong(const std::vector<float>& f0sHz) {
    const float hz = f0sHz.empty() ? 0 : dsp::quantile(f0sHz, 0.5F);
    const auto agreeing = static_cast<std::size_t>(std::ranges::count_if(
        f0sHz, [=](float other) { return std::abs(other - hz) < 0.02F * hz; }));
    if (2 * agreeing <= f0sHz.size() || (hz > lowestTrackedHz && hz < highestTrackedHz)) {
        return std::nullopt;
    }
    return dsp::hzToMidi(hz);
}

} // namespace

Tones measureTones(Recording& recording, TimeSpan core) {
    thread_local PartialFinder quick(shortToneWindow);
    thread_local PartialFinder keen(longToneWindow);
    std::vector<float> shares;
    std::vector<float> f0sHz;
    for (const double timeS : tellingMoments(recording.tracks, core, toneMoments)) {
        std::vector<Partial> partials = quick.find(recording.audio, core, timeS);
        std::erase_if(partials, [](const Partial& partial) { return partial.hz < lowestQuickHz; });
        shares.push_back(shareOf(partials));
        if (core.lengthS() > shortestForLongWindowS) {
            partials = keen.find(recording.audio, core, timeS);
            shares.back() = std::max(shares.back(), shareOf(partials));
        }
        f0sHz.push_back(commonFundamentalHz(partials));
    }
    return {dsp::meanOf(shares), extremeNoteAmong(f0sHz)};
}

} // namespace sonomorph::morphology
