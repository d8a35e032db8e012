#include "core/analysis/morphology/Snapshots.h"

#include "core/signal/dsp/AnalysisRate.h"
#include "core/signal/dsp/FilterBank.h"
#include "core/signal/dsp/RealFft.h"
#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/signal/dsp/Window.h"

namespace sonomorph::morphology {
namespace {

constexpr double shortestWindowS = 0.007;
constexpr double longestWindowS = 0.06;
constexpr std::size_t smallestFft = 512;

const dsp::FilterBank& filtersFor(std::size_t fftSize) {
    static const std::vector<dsp::FilterBank> banks = [] {
        std::vector<double> cornersHz(Snapshot::bandCount + 2);
        for (std::size_t corner = 0; corner < cornersHz.size(); ++corner) {
            cornersHz[corner] = Snapshot::lowestHz * std::exp2((static_cast<double>(corner) - 1) /
                                                               Snapshot::bandsPerOctave);
        }
        std::vector<dsp::FilterBank> made;
        for (std::size_t size = smallestFft; size <= 4096; size *= 2) {
            made.push_back(dsp::FilterBank::triangular(
                cornersHz, dsp::analysisRateHz / static_cast<double>(size), size / 2));
        }
        return made;
    }();
    return banks.at(static_cast<std::size_t>(std::countr_zero(fftSize / smallestFft)));
}

/// The window length: a tenth of the sound, or up to a third for bass, which needs more resolution.
double windowFor(const descriptors::Tracks& tracks, TimeSpan core) {
    const float bassShare =
        std::min(dsp::sum(descriptors::fineCurve(tracks, core, 1)) /
                     std::max(dsp::sum(descriptors::fineCurve(tracks, core)), 1e-30F),
                 1.0F);
    return std::clamp(core.lengthS() * (0.1 + 0.25 * bassShare), shortestWindowS, longestWindowS);
}

std::vector<double> momentsFor(const descriptors::Tracks& tracks, TimeSpan core, double windowS) {
    const double marginS = std::min(windowS / 4, core.lengthS() / 4);
    const double sliceS = (core.lengthS() - 2 * marginS) / snapshotCount;
    const std::vector<float> powers =
        dsp::movingMean(descriptors::fineCurve(tracks, core),
                        static_cast<std::size_t>(windowS / 4 * descriptors::fineRateHz));
    const auto freedom =
        static_cast<std::size_t>(std::max(sliceS - windowS / 2, 0.0) * descriptors::fineRateHz);
    std::vector<double> moments(snapshotCount);
    for (std::size_t slice = 0; slice < snapshotCount; ++slice) {
        const double offsetS = marginS + (static_cast<double>(slice) + 0.5) * sliceS;
        moments[slice] = core.startS + offsetS;
        if (freedom > 1) {
            const std::size_t first =
                static_cast<std::size_t>(offsetS * descriptors::fineRateHz) - freedom / 2;
            const std::size_t loudest =
                first + dsp::placeOfMaximum(std::span<const float>(powers).subspan(first, freedom));
            moments[slice] =
                core.startS + (static_cast<double>(loudest) + 0.5) / descriptors::fineRateHz;
        }
    }
    return moments;
}

} // namespace

std::vector<Snapshot> takeSnapshots(Recording& recording, TimeSpan core) {
    const double windowS = windowFor(recording.tracks, core);
    const std::vector<float> hann =
        dsp::hannWindow(static_cast<std::size_t>(windowS * dsp::analysisRateHz));
    const AlignedVector<float> window(hann.begin(), hann.end());
    dsp::RealFft& fft = dsp::sharedFft(std::max(std::bit_ceil(window.size() * 3 / 2), smallestFft));
    std::ranges::fill(fft.samples(), 0.0F);
    const std::span<float> samples = fft.samples().first(window.size());
    const dsp::FilterBank& filters = filtersFor(fft.size());
    AlignedVector<float> powers(fft.size() / 2);
    const float windowSum = dsp::sum(window);

    std::vector<Snapshot> snapshots;
    snapshots.reserve(snapshotCount);
    for (const double timeS : momentsFor(recording.tracks, core, windowS)) {
        recording.audio.read(core, timeS, samples);
        dsp::multiply(samples, window, samples);
        dsp::addScaled(window, -dsp::sum(samples) / windowSum, samples);
        fft.forwardPowers(powers);
        Snapshot& snapshot = snapshots.emplace_back();
        snapshot.timeS = timeS;
        filters.apply(powers, snapshot.powers);
        snapshot.levelDb = dsp::powerToDb(dsp::dot(samples, samples));
        dsp::scaleAndFloor(snapshot.powers, 1 / std::max(dsp::peakOf(snapshot.powers), 1e-32F), 0,
                           0, snapshot.powers);
    }
    const float loudestDb = std::ranges::max(snapshots, {}, &Snapshot::levelDb).levelDb;
    for (Snapshot& snapshot : snapshots) {
        snapshot.levelDb -= loudestDb;
    }
    return snapshots;
}

} // namespace sonomorph::morphology
