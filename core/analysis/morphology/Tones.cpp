#include "core/analysis/morphology/Tones.h"

#include "core/analysis/morphology/Partials.h"
#include "core/base/PerThread.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <complex>
#include <numbers>
#include <utility>

namespace sonomorph::morphology {
namespace {

constexpr std::size_t toneMoments = 5;
constexpr std::size_t shortToneWindow = 1024;
constexpr std::size_t longToneWindow = 8192;
/// Below this, the short window cannot tell a partial from a bump in low-frequency noise.
constexpr float lowestQuickHz = 400;
/// A sound that is shorter gains nothing from the long window.
constexpr double shortestForLongWindowS = 0.04;

/// The frame tracker's fundamental is reliable within this range.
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

/// The pitch classes of the partials from 150 Hz to 3.4 kHz, which every sample rate keeps.
struct Harmony {
    std::array<float, 12> chroma{}; ///< with a norm of 1, or all 0
    std::complex<float> grid;       ///< the sum of the partials' tuning offsets, as unit phasors
    float count = 0;
};

Harmony harmonyOf(std::span<const Partial> partials) {
    constexpr float lowestHz = 150;
    constexpr float highestHz = 3400;
    Harmony harmony;
    for (const Partial& partial : partials) {
        if (partial.hz > lowestHz && partial.hz < highestHz) {
            const float midi = dsp::hzToMidi(partial.hz);
            harmony.chroma[static_cast<std::size_t>(std::lround(midi)) % 12] +=
                std::sqrt(partial.share);
            harmony.grid += std::polar(1.0F, 2 * std::numbers::pi_v<float> * midi);
            ++harmony.count;
        }
    }
    dsp::scaleAndFloor(harmony.chroma,
                       1 / std::sqrt(dsp::dot(harmony.chroma, harmony.chroma) + 1e-9F), 0, 0,
                       harmony.chroma);
    return harmony;
}

} // namespace

Tones measureTones(Recording& recording, TimeSpan core) {
    thread_local auto& quick = newForThisThread<PartialFinder>(shortToneWindow);
    thread_local auto& keen = newForThisThread<PartialFinder>(longToneWindow);
    std::vector<float> shares;
    std::vector<float> f0sHz;
    Tones tones;
    Harmony last;
    std::vector<Partial> keenPartials;
    double keenCentreS = -1;
    std::complex<float> grid;
    for (const double timeS : tellingMoments(recording.tracks, core, toneMoments)) {
        std::vector<Partial> partials = quick.find(recording.audio, core, timeS);
        std::erase_if(partials, [](const Partial& partial) { return partial.hz < lowestQuickHz; });
        shares.push_back(shareOf(partials));
        if (core.lengthS() > shortestForLongWindowS) {
            if (const double centreS = keen.centreFor(core, timeS);
                std::exchange(keenCentreS, centreS) != centreS) {
                keenPartials = keen.find(recording.audio, core, timeS);
            }
            partials = keenPartials;
            shares.back() = std::max(shares.back(), shareOf(partials));
        }
        f0sHz.push_back(commonFundamentalHz(partials));
        const Harmony harmony = harmonyOf(partials);
        tones.count += harmony.count / toneMoments;
        tones.constancy += dsp::dot(harmony.chroma, last.chroma) / (toneMoments - 1);
        grid += harmony.grid;
        last = harmony;
    }
    const float partials = tones.count * toneMoments;
    tones.tuning = (std::abs(grid) - std::sqrt(partials)) / (partials + toneMoments);
    tones.share = dsp::meanOf(shares);
    tones.extremeNoteMidi = extremeNoteAmong(f0sHz);
    return tones;
}

} // namespace sonomorph::morphology
