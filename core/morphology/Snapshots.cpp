#include "core/morphology/Snapshots.h"

#include "core/dsp/AnalysisRate.h"
#include "core/dsp/FilterBank.h"
#include "core/dsp/RealFft.h"
#include "core/dsp/Scales.h"
#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"
#include "core/dsp/Window.h"

namespace sonomorph {
namespace {

constexpr double shortestWindowS = 0.007;
constexpr double longestWindowS = 0.06;
constexpr std::size_t smallestFft = 512;

const FilterBank& filtersFor(std::size_t fftSize) {
    static const std::vector<FilterBank> banks = [] {
        std::vector<double> cornersHz(Snapshot::bandCount + 2);
        for (std::size_t corner = 0; corner < cornersHz.size(); ++corner) {
            cornersHz[corner] = Snapshot::lowestHz * std::exp2((static_cast<double>(corner) - 1) /
                                                               Snapshot::bandsPerOctave);
        }
        std::vector<FilterBank> made;
        for (std::size_t size = smallestFft; size <= 4096; size *= 2) {
            made.push_back(FilterBank::triangular(
                cornersHz, analysisRateHz / static_cast<double>(size), size / 2));
        }
        return made;
    }();
    return banks.at(static_cast<std::size_t>(std::countr_zero(fftSize / smallestFft)));
}

/// A tenth of the sound, or up to a third if it lies in the bass, which needs time to resolve.
double windowFor(const Tracks& tracks, TimeSpan core) {
    const float bassShare = std::min(
        sum(fineCurve(tracks, core, 1)) / std::max(sum(fineCurve(tracks, core)), 1e-30F), 1.0F);
    return std::clamp(core.lengthS() * (0.1 + 0.25 * bassShare), shortestWindowS, longestWindowS);
}

std::vector<double> momentsFor(const Tracks& tracks, TimeSpan core, double windowS) {
    const double marginS = std::min(windowS / 4, core.lengthS() / 4);
    const double sliceS = (core.lengthS() - 2 * marginS) / snapshotCount;
    const std::vector<float> powers =
        movingMean(fineCurve(tracks, core), static_cast<std::size_t>(windowS / 4 * fineRateHz));
    const auto freedom = static_cast<std::size_t>(std::max(sliceS - windowS / 2, 0.0) * fineRateHz);
    std::vector<double> moments(snapshotCount);
    for (std::size_t slice = 0; slice < snapshotCount; ++slice) {
        const double offsetS = marginS + (static_cast<double>(slice) + 0.5) * sliceS;
        moments[slice] = core.startS + offsetS;
        if (freedom > 1) {
            const std::size_t first = static_cast<std::size_t>(offsetS * fineRateHz) - freedom / 2;
            const std::size_t loudest =
                first + placeOfMaximum(std::span<const float>(powers).subspan(first, freedom));
            moments[slice] = core.startS + (static_cast<double>(loudest) + 0.5) / fineRateHz;
        }
    }
    return moments;
}

} // namespace

std::vector<Snapshot> takeSnapshots(Recording& recording, TimeSpan core) {
    const double windowS = windowFor(recording.tracks, core);
    const std::vector<float> window =
        hannWindow(static_cast<std::size_t>(windowS * analysisRateHz));
    RealFft fft(std::max(std::bit_ceil(window.size() * 3 / 2), smallestFft));
    const std::span<float> samples = fft.samples().first(window.size());
    const FilterBank& filters = filtersFor(fft.size());
    std::vector<float> powers(fft.size() / 2);
    const float windowSum = sum(window);

    std::vector<Snapshot> snapshots;
    snapshots.reserve(snapshotCount);
    for (const double timeS : momentsFor(recording.tracks, core, windowS)) {
        recording.audio.read(core, timeS, samples);
        multiply(samples, window, samples);
        addScaled(window, -sum(samples) / windowSum, samples);
        const float peak = std::max(peakOf(samples), 1e-15F);
        scaleAndFloor(samples, 1 / peak, 0, -1, samples);
        fft.forward();
        magnitudes(fft.bins().subspan(1), 1, powers);
        multiply(powers, powers, powers);

        Snapshot& snapshot = snapshots.emplace_back(Snapshot{timeS});
        filters.apply(powers, snapshot.powers);
        snapshot.levelDb = powerToDb(dot(samples, samples)) + 2 * powerToDb(peak);
        scaleAndFloor(snapshot.powers, 1 / std::max(peakOf(snapshot.powers), 1e-20F), 0, 0,
                      snapshot.powers);
    }
    const float loudestDb = std::ranges::max(snapshots, {}, &Snapshot::levelDb).levelDb;
    for (Snapshot& snapshot : snapshots) {
        snapshot.levelDb -= loudestDb;
    }
    return snapshots;
}

} // namespace sonomorph
