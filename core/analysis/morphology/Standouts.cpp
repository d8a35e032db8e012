#include "core/analysis/morphology/Standouts.h"

#include "core/analysis/morphology/BandCurves.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/Extremes.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::morphology {
namespace {

/// A running quantile over `reach`, estimated from a subsample at a few knots. Between two knots it
/// takes the higher value, so that a step in the values does not stand out above it.
std::vector<float> runningQuantile(std::span<const float> values, std::size_t reach, float share) {
    constexpr std::size_t knotsInReach = 4;
    constexpr std::size_t samplesInReach = 40;
    const std::size_t hop = reach / knotsInReach;
    const std::size_t stride = std::max<std::size_t>(reach / samplesInReach, 1);
    const std::size_t length = std::min(2 * reach, values.size());
    std::vector<float> knots;
    std::vector<float> sample;
    for (std::size_t centre = 0; centre < values.size() + hop; centre += hop) {
        const std::size_t first =
            std::min(centre - std::min(centre, reach), values.size() - length);
        sample.clear();
        for (std::size_t place = first; place < first + length; place += stride) {
            sample.push_back(values[place]);
        }
        knots.push_back(dsp::quantile(sample, share));
    }
    std::vector<float> curve(values.size());
    for (std::size_t knot = 0; knot * hop < curve.size(); ++knot) {
        std::fill_n(&curve[knot * hop], std::min(hop, curve.size() - knot * hop),
                    std::max(knots[knot], knots[knot + 1]));
    }
    return curve;
}

/// Each band's level over its bed, in decibels.
BandCurves excessOverBed(BandCurves bands) {
    constexpr std::size_t bedReachFrames = 100;
    constexpr float heardRangeDb = 35;
    std::vector<float> overall(bands.front().size());
    for (const std::vector<float>& band : bands) {
        dsp::addScaled(band, 1, overall);
    }
    // A band far below the others is masked by them, whatever a codec does in it.
    std::vector<float> masked = runningQuantile(overall, bedReachFrames, 0.5F);
    dsp::scaleAndFloor(masked, dsp::dbToPower(-heardRangeDb), 0, silentPower, masked);
    for (std::vector<float>& band : bands) {
        dsp::addScaled(masked, 1, band);
        dsp::logarithms(band, 1, silentPower, band);
        dsp::scaleAndFloor(band, 10 * std::numbers::log10e_v<float>, 0, -INFINITY, band);
        dsp::addScaled(runningQuantile(band, bedReachFrames, 0.5F), -1, band);
    }
    return bands;
}

/// Each frame's salience: the excess over the bed, relative to its usual size, in the top bands.
std::vector<float> salienceAt(const BandCurves& excess, std::size_t reach) {
    constexpr std::size_t usualReachFrames = 600;
    constexpr float usualShare = 0.8F;
    constexpr float leastUsualDb = 1;
    constexpr std::size_t strongestBands = 3;
    std::array<std::vector<float>, strongestBands> strongest;
    strongest.fill(std::vector<float>(excess.front().size()));
    for (const std::vector<float>& band : excess) {
        std::vector<float> ratios = dsp::movingMean(band, reach);
        const std::vector<float> usual = runningQuantile(ratios, usualReachFrames, usualShare);
        for (std::size_t frame = 0; frame < ratios.size(); ++frame) {
            ratios[frame] /= std::sqrt(usual[frame] * usual[frame] + leastUsualDb * leastUsualDb);
        }
        for (std::vector<float>& rank : strongest) {
            dsp::sortPairs(ratios, rank);
        }
    }
    std::vector<float> salience(excess.front().size());
    for (const std::vector<float>& rank : strongest) {
        dsp::addScaled(rank, 1.0F / strongestBands, salience);
    }
    return salience;
}

struct FrameRun {
    std::size_t first = 0;
    std::size_t end = 0;
};

/// The extent of the standout at `peak`, within `room`, by a matched filter on its bands.
FrameRun extentOf(const BandCurves& excess, std::size_t peak, FrameRun room) {
    constexpr std::size_t longestGapFrames = 4;
    constexpr float edgeShare = 0.3F;
    constexpr float leastEdgeDb = 3;
    constexpr std::size_t patternReach = 6;
    std::vector<float> match(room.end - room.first);
    const std::size_t patternFirst = peak - std::min(peak - room.first, patternReach);
    const std::size_t patternEnd = std::min(peak + patternReach + 1, room.end);
    float total = 1e-6F;
    for (const std::vector<float>& band : excess) {
        const float overDb = std::max(
            dsp::meanOf(std::span(band).subspan(patternFirst, patternEnd - patternFirst)), 0.0F);
        dsp::addScaled(std::span(band).subspan(room.first, match.size()), overDb * overDb, match);
        total += overDb * overDb;
    }
    const float edge = std::max(edgeShare * match[peak - room.first], leastEdgeDb * total);
    // Extend the run for as long as the sum of the excess over `edge` reaches new maxima.
    const auto reachOf = [&](auto from, const auto& to) -> std::size_t {
        std::size_t best = 0;
        float gain = 0;
        for (std::size_t step = 1; from != to && step <= best + longestGapFrames + 1;
             ++from, ++step) {
            gain += std::max(*from - edge, -edge);
            if (gain > 0) {
                best = step;
                gain = 0;
            }
        }
        return best;
    };
    const auto centre = match.begin() + static_cast<std::ptrdiff_t>(peak - room.first);
    return {peak - reachOf(std::reverse_iterator(centre), match.rend()),
            peak + 1 + reachOf(centre + 1, match.end())};
}

/// A gliding tone stands out in each band that it enters, but does not raise the total power.
bool isMoveOfATone(const descriptors::Tracks& tracks, TimeSpan span) {
    constexpr float leastTonalness = 0.9F;
    constexpr float mostRiseDb = 1;
    constexpr double besideS = 0.3;
    const auto powerIn = [&](TimeSpan part) -> float {
        return dsp::meanOf(descriptors::fineCurve(tracks, part));
    };
    const float beside = std::max(powerIn({span.startS - besideS, span.startS}),
                                  powerIn({span.endS, span.endS + besideS}));
    return powerIn(span) < beside * dsp::dbToPower(mostRiseDb) &&
           dsp::meanOf(descriptors::frameCurve(tracks, span, &descriptors::FrameTrace::tonalness)) >
               leastTonalness;
}

} // namespace

std::vector<Standout> findStandouts(const descriptors::Tracks& tracks, TimeSpan span,
                                    float leastSalience) {
    // A click shows within 60 ms, but a call among crackles only over 140 ms.
    constexpr std::size_t briefReach = 1;
    constexpr std::size_t lastingReach = 3;
    constexpr float briefShare = 0.6F;
    constexpr auto longestFrames =
        static_cast<std::size_t>(longestStandoutS * descriptors::frameRateHz);
    // Frames overlap, so even a click shows in this many frames.
    constexpr std::size_t shortestFrames = 2;
    constexpr std::size_t leastGapFrames = 4;
    constexpr std::size_t leastBedFrames = 15;
    const BandCurves excess = excessOverBed(bandEnergies(tracks, span));
    const std::vector<float> brief = salienceAt(excess, briefReach);
    std::vector<float> salience = salienceAt(excess, lastingReach);
    std::vector<std::size_t> peaks;
    for (std::size_t frame = 0; frame < salience.size(); ++frame) {
        salience[frame] = std::max(salience[frame], briefShare * brief[frame]);
        if (salience[frame] >= leastSalience) {
            peaks.push_back(frame);
        }
    }
    std::ranges::stable_sort(peaks, std::greater<>(),
                             [&](std::size_t frame) { return salience[frame]; });

    const double originFrames = std::round(span.startS * descriptors::frameRateHz);
    const auto timeOf = [&](std::size_t frame) -> double {
        return std::clamp((originFrames + static_cast<double>(frame) - 0.5) /
                              descriptors::frameRateHz,
                          span.startS, span.endS);
    };
    std::vector<bool> isTaken(salience.size());
    std::vector<Standout> standouts;
    for (const std::size_t peak : peaks) {
        if (isTaken[peak]) {
            continue;
        }
        FrameRun room{peak, peak + 1};
        while (room.first > 0 && peak - room.first < longestFrames && !isTaken[room.first - 1]) {
            --room.first;
        }
        while (room.end < isTaken.size() && room.end - peak < longestFrames && !isTaken[room.end]) {
            ++room.end;
        }
        const FrameRun run = extentOf(excess, peak, room);
        for (std::size_t frame = run.first - std::min(run.first, leastGapFrames);
             frame < std::min(run.end + leastGapFrames, isTaken.size()); ++frame) {
            isTaken[frame] = true;
        }
        // A standout needs bed on both sides. Otherwise it is an attack, or a change of the bed.
        const TimeSpan found{timeOf(run.first), timeOf(run.end)};
        if (run.first >= leastBedFrames && run.end + leastBedFrames <= isTaken.size() &&
            run.end - run.first >= shortestFrames && run.end - run.first <= longestFrames &&
            !isMoveOfATone(tracks, found)) {
            standouts.push_back({found, salience[peak]});
        }
    }
    std::ranges::sort(standouts, {}, [](const Standout& standout) { return standout.span.startS; });
    return standouts;
}

} // namespace sonomorph::morphology
