#include "core/analysis/morphology/Cycles.h"

#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

constexpr std::size_t phaseCount = 16;

/// How far a cut may lie from its tooth, as a share of the period, and the penalty in dB there.
constexpr double leeway = 0.25;
constexpr float strayDb = 4;

struct Comb {
    std::vector<std::size_t> cuts;
    float meanDb = 0;
};

Comb combFrom(std::span<const float> levels, double phase, double period) {
    Comb comb;
    const auto last = static_cast<double>(levels.size() - 1);
    double tooth = phase;
    while (tooth < last) {
        const auto first = static_cast<std::size_t>(std::max(tooth - leeway * period, 0.0));
        const auto end = static_cast<std::size_t>(std::min(tooth + leeway * period, last)) + 1;
        std::size_t cut = first;
        float lowestDb = INFINITY;
        for (std::size_t place = first; place < end; ++place) {
            const double stray = std::abs(static_cast<double>(place) - tooth) / (leeway * period);
            const float db = levels[place] + strayDb * static_cast<float>(stray);
            if (db < lowestDb) {
                cut = place;
                lowestDb = db;
            }
        }
        comb.cuts.push_back(cut);
        comb.meanDb += (lowestDb - comb.meanDb) / static_cast<float>(comb.cuts.size());
        tooth = static_cast<double>(cut) + period;
    }
    return comb;
}

} // namespace

std::vector<TimeSpan> locateCycles(const descriptors::Tracks& tracks, TimeSpan core,
                                   double periodS) {
    const std::vector<float> levels = levelDb(tracks, core, 3, -50);
    const double period = std::max(periodS * descriptors::fineRateHz, 8.0);
    Comb best;
    for (std::size_t phase = 0; phase < phaseCount; ++phase) {
        Comb comb =
            combFrom(levels, (0.5 + static_cast<double>(phase) / phaseCount) * period, period);
        if (comb.meanDb < best.meanDb) {
            best = std::move(comb);
        }
    }
    std::vector<TimeSpan> cycles;
    std::size_t first = 0;
    for (const std::size_t cut : best.cuts) {
        // A cut starts a cycle only if the level rises after it, so not in a tail or a rest.
        const std::size_t ahead = std::min(static_cast<std::size_t>(period), levels.size() - cut);
        if (std::ranges::max(std::span<const float>(levels).subspan(cut, ahead)) >
            levels[cut] + 3) {
            cycles.push_back(fineStretch(core, first, cut));
            first = cut;
        }
    }
    cycles.push_back(fineStretch(core, first, levels.size()));
    return cycles;
}

TimeSpan typicalCycle(const descriptors::Tracks& tracks, std::span<const TimeSpan> cycles) {
    if (cycles.size() < 3) {
        return cycles.front();
    }
    const std::span<const TimeSpan> middle = cycles.subspan((cycles.size() - 3) / 2, 3);
    std::vector<TimeSpan> ranked(middle.begin(), middle.end());
    std::ranges::sort(ranked, {}, [&](TimeSpan cycle) {
        return dsp::sum(descriptors::fineCurve(tracks, cycle));
    });
    return ranked[1];
}

} // namespace sonomorph::morphology
