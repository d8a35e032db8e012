#include "core/analysis/morphology/Onsets.h"

#include "core/analysis/morphology/BandCurves.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::morphology {
namespace {

/// A rise is the maximum of the next 60 ms minus the maximum from 100 to 40 ms ago.
constexpr std::size_t riseAheadFrames = 3;
constexpr std::size_t riseNearFrames = 2;
constexpr std::size_t riseFarFrames = 5;

/// Each band is floored at this quantile of itself, and this far below the loudest frame.
constexpr float bandFloorShare = 0.1F;
constexpr float bandRangeDb = 65;

/// A tone or a thud rises in few bands, so this share of the total energy's rise also counts.
constexpr float overallRiseShare = 0.6F;

/// The rise at each frame of some energies, in decibels.
std::vector<float> risesOf(std::span<const float> energies, float leastEnergy) {
    const float floor =
        std::max(dsp::quantile({energies.begin(), energies.end()}, bandFloorShare), leastEnergy);
    std::vector<float> padded(riseFarFrames + energies.size() + riseAheadFrames, floor);
    dsp::scaleAndFloor(energies, 1, 0, floor, std::span(padded).subspan(riseFarFrames));
    std::vector<float> rises(energies.size());
    for (std::size_t frame = 0; frame < rises.size(); ++frame) {
        const std::span<const float> around = std::span(padded).subspan(frame);
        rises[frame] = std::ranges::max(around.subspan(riseFarFrames, riseAheadFrames + 1)) /
                       std::ranges::max(around.first(riseFarFrames - riseNearFrames + 1));
    }
    dsp::logarithms(rises, 1, 1, rises);
    dsp::scaleAndFloor(rises, 10 * std::numbers::log10e_v<float>, 0, 0, rises);
    return rises;
}

std::vector<float> spectralRises(BandCurves bands) {
    std::vector<float> overall(bands.front().size());
    for (const std::vector<float>& band : bands) {
        dsp::addScaled(band, 1, overall);
    }
    const float leastEnergy =
        std::max(dsp::peakOf(overall) * dsp::dbToPower(-bandRangeDb), silentPower);
    for (std::vector<float>& band : bands) {
        band = risesOf(band, leastEnergy);
    }
    overall = risesOf(overall, leastEnergy);
    constexpr std::size_t half = levelBandCount / 2;
    // A vectorised insertion sort keeps the largest half of the bands' rises in every frame.
    std::array<std::vector<float>, half> largest;
    largest.fill(std::vector<float>(overall.size()));
    std::vector<float> means(overall.size());
    for (std::vector<float>& band : bands) {
        for (std::vector<float>& rank : largest) {
            dsp::sortPairs(band, rank);
        }
    }
    for (const std::vector<float>& rank : largest) {
        dsp::addScaled(rank, 1.0F / half, means);
    }
    for (std::size_t frame = 0; frame < overall.size(); ++frame) {
        overall[frame] = std::max(overallRiseShare * overall[frame], means[frame]);
    }
    return overall;
}

/// Refines an onset time, since frames are 60 ms long: finds where the fine envelopes first rise
/// from their previous level.
double momentOfRise(const descriptors::Tracks& tracks, double nearS) {
    constexpr double lookBackS = 0.07;
    constexpr double lookAheadS = 0.09;
    constexpr std::size_t restingSteps = 11;
    constexpr float departureShare = 0.25F;
    constexpr float departureDb = 6;
    const TimeSpan around{std::max(nearS - lookBackS, 0.0), nearS + lookAheadS};
    if (around.startS == 0) {
        return coreOf(tracks, around).startS;
    }
    std::vector<float> lifts;
    for (std::size_t band = 1; band < descriptors::fineBandCount; ++band) {
        const std::vector<float> levels = relativeDb(
            dsp::movingMean(descriptors::fineCurve(tracks, around, band), 1), -bandRangeDb);
        const float restingDb =
            dsp::meanOf(std::span(levels).first(std::min(restingSteps, levels.size())));
        lifts.resize(levels.size());
        for (std::size_t step = 0; step < levels.size(); ++step) {
            lifts[step] +=
                std::max(levels[step] - restingDb, 0.0F) / (descriptors::fineBandCount - 1);
        }
    }
    const float highest = dsp::peakOf(lifts);
    const float departure = std::min(highest / 2, std::max(departureShare * highest, departureDb));
    const auto step = static_cast<std::size_t>(
        std::ranges::find_if(lifts, [=](float lift) { return lift >= departure; }) - lifts.begin());
    return fineStretch(around, step, step).startS;
}

} // namespace

std::vector<double> findOnsets(const descriptors::Tracks& tracks, TimeSpan span,
                               float leastRiseDb) {
    const std::vector<float> rises = spectralRises(bandEnergies(tracks, span));
    const std::vector<float> around = dsp::movingMaximum(rises, riseAheadFrames);
    const double originS =
        std::round(span.startS * descriptors::frameRateHz) / descriptors::frameRateHz;
    std::vector<double> onsets;
    for (std::size_t frame = 0; frame < rises.size(); ++frame) {
        if (rises[frame] >= leastRiseDb && rises[frame] == around[frame]) {
            const double timeS = momentOfRise(tracks, originS + static_cast<double>(frame) /
                                                                    descriptors::frameRateHz);
            onsets.push_back(std::max(timeS, onsets.empty() ? span.startS : onsets.back()));
            frame += riseAheadFrames;
        }
    }
    return onsets;
}

std::vector<double> findClicks(const descriptors::Tracks& tracks, TimeSpan span) {
    // A click compares the maximum of the next 7 ms with the maximum from 22 to 4 ms ago.
    constexpr std::size_t aheadSteps = 3;
    constexpr std::size_t nearSteps = 2;
    constexpr std::size_t farSteps = 10;
    constexpr float clickRiseDb = 7;
    std::vector<float> levels = levelDb(tracks, span, 1, -bandRangeDb);
    levels.insert(levels.begin(), farSteps, -bandRangeDb);
    std::vector<double> clicks;
    for (std::size_t step = 0; step + farSteps + aheadSteps <= levels.size(); ++step) {
        const std::span<const float> around = std::span(levels).subspan(step);
        if (std::ranges::max(around.subspan(farSteps, aheadSteps)) >
            std::ranges::max(around.first(farSteps - nearSteps + 1)) + clickRiseDb) {
            const std::size_t first = step == 0 ? 0 : step + aheadSteps - 1;
            clicks.push_back(fineStretch(span, first, first).startS);
            step += farSteps;
        }
    }
    return clicks;
}

} // namespace sonomorph::morphology
