#include "core/analysis/morphology/Melody.h"

#include "core/analysis/morphology/Arc.h"
#include "core/analysis/morphology/Level.h"
#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::morphology {
namespace {

using Bands = Snapshot::Bands;

constexpr float rangeDb = 32;
constexpr float semitonesPerBand = 12.0F / Snapshot::bandsPerOctave;

/// The floor on a band's power, 50 dB below the strongest.
constexpr float faintestBand = 1e-5F;

Bands smoothed(const Bands& values, std::size_t reach) {
    Bands means;
    dsp::movingMean(values, reach, means);
    return means;
}

/// The values minus their moving mean within `reach`, scaled to a norm of 1.
void findDetail(const Bands& values, std::size_t reach, Bands& detail) {
    dsp::movingMean(values, reach, detail);
    dsp::addScaled(values, -1, detail);
    dsp::scaleAndFloor(detail, -1 / std::sqrt(dsp::dot(detail, detail) + 1e-12F), 0, -1, detail);
}

float centreOf(const Bands& weights) {
    static const Bands semitones = [] {
        Bands made{};
        for (std::size_t band = 0; band < made.size(); ++band) {
            made[band] = static_cast<float>(band) * semitonesPerBand;
        }
        return made;
    }();
    return dsp::dot(weights, semitones) / dsp::sum(weights);
}

/// The snapshots within range of the loudest, and two at least.
std::vector<Snapshot> loudEnough(std::vector<Snapshot> snapshots) {
    std::erase_if(snapshots, [](const Snapshot& snapshot) { return snapshot.levelDb < -rangeDb; });
    if (snapshots.size() == 1) {
        snapshots.push_back(snapshots.front());
    }
    return snapshots;
}

/// Folds the bands from 200 Hz to 3.2 kHz into one semitone, and measures how uneven that is.
float tuningOf(std::span<const Bands> patterns) {
    constexpr std::size_t first = 84;
    constexpr std::size_t end = first + 4 * Snapshot::bandsPerOctave;
    std::array<float, Snapshot::bandsPerOctave / 12> folded{};
    for (const Bands& pattern : patterns) {
        for (std::size_t band = first; band < end; band += folded.size()) {
            for (std::size_t offset = 0; offset < folded.size(); ++offset) {
                const float peak = std::max(pattern[band + offset], 0.0F);
                folded[offset] += peak * peak;
            }
        }
    }
    const auto [least, most] = std::ranges::minmax(folded);
    return (most - least) / (most + least + 1e-9F);
}

/// The outline of a contour, and its largest rise and fall.
void addContour(Features& features, std::span<const float> semitones) {
    std::vector<float> outline = dsp::sliceMeans(semitones, 8);
    const float mean = dsp::meanOf(outline);
    for (const float value : outline) {
        features.push_back(saturated(value - mean, 3));
    }
    outline = dsp::sliceMeans(semitones, 16);
    float rise = 0;
    float fall = 0;
    float travel = 0;
    for (std::size_t later = 1; later < outline.size(); ++later) {
        const auto [lowest, highest] = std::ranges::minmax(std::span(outline).first(later));
        rise = std::max(rise, outline[later] - lowest);
        fall = std::max(fall, highest - outline[later]);
        travel += std::abs(outline[later] - outline[later - 1]);
    }
    const float net = outline.back() - outline.front();
    append(features, {saturated(rise, 4), saturated(fall, 4), saturated(net, 4),
                      (rise - fall) / (rise + fall + 1), (rise + fall + 1) / (travel + 1),
                      saturated(rise + fall, 20)});
}

void addDrift(Features& features, const Drift& drift) {
    addContour(features, drift.semitones);
    for (const std::array<float, 4>& quarters : drift.leanings) {
        for (const float leaning : quarters) {
            features.push_back(saturated(leaning, 0.3F));
        }
    }
    append(features, {drift.likeness, drift.stillness, saturated(drift.misfit, 1.5F)});
}

} // namespace

Melody traceMelody(Recording& recording, TimeSpan core) {
    core = coreOf(recording.tracks, core, rangeDb - 2);
    const std::vector<Snapshot> snapshots = loudEnough(takeSnapshots(recording, core));
    Melody melody;
    melody.lengthS = core.lengthS();
    std::array<Bands, snapshotCount> fine;
    std::array<Bands, snapshotCount> broad;
    melody.timesS.reserve(snapshots.size());
    for (std::vector<float>* curve : {&melody.levelsDb, &melody.strongest, &melody.centroid}) {
        curve->reserve(snapshots.size());
    }
    for (std::size_t index = 0; index < snapshots.size(); ++index) {
        const Snapshot& snapshot = snapshots[index];
        melody.timesS.push_back(snapshot.timeS);
        melody.levelsDb.push_back(snapshot.levelDb);
        Bands compressed;
        dsp::fourthRoots(snapshot.powers, 1, faintestBand, compressed);
        findDetail(compressed, 6, fine[index]);

        // Noise must be smoothed in time and in frequency before its spectral envelope shows.
        Bands powers;
        dsp::scaleAndFloor(snapshots[std::max<std::size_t>(index, 1) - 1].powers, 0.7F, 0, 0,
                           powers);
        dsp::addScaled(snapshot.powers, 1, powers);
        dsp::addScaled(snapshots[std::min(index + 1, snapshots.size() - 1)].powers, 0.7F, powers);
        Bands outline = smoothed(smoothed(powers, 3), 3);
        dsp::scaleAndFloor(outline, 1, 0, faintestBand, outline);
        dsp::logarithms(outline, 1, faintestBand, compressed);
        dsp::exponentials(compressed, 0.3F, compressed);
        findDetail(compressed, 27, broad[index]);
        // The centroid is weighted by power^0.6, and the strongest region by power^3.
        dsp::multiply(compressed, compressed, compressed);
        melody.centroid.push_back(centreOf(compressed));
        dsp::multiply(outline, outline, powers);
        dsp::multiply(powers, outline, powers);
        melody.strongest.push_back(centreOf(powers));
    }
    melody.partials = followDrift({fine.data(), snapshots.size()});
    melody.resonances = followDrift({broad.data(), snapshots.size()});
    melody.tuning = tuningOf({fine.data(), snapshots.size()});
    return melody;
}

std::vector<float> contourOf(const Melody& melody) {
    const float trust = std::clamp((melody.partials.likeness - 0.4F) / 0.2F, 0.0F, 1.0F);
    std::vector<float> contour(melody.timesS.size());
    dsp::addScaled(melody.partials.semitones, trust, contour);
    dsp::addScaled(dsp::movingMean(melody.resonances.semitones, 1), 1 - trust, contour);
    std::vector<float> offsets = melody.strongest;
    dsp::addScaled(contour, -1, offsets);
    dsp::scaleAndFloor(contour, 1, dsp::quantile(offsets, 0.5F), 0, contour);
    return contour;
}

Features melodicFeatures(const Melody& melody) {
    Features features{logSeconds(melody.lengthS), dsp::meanOf(melody.strongest) / 100,
                      static_cast<float>(melody.timesS.size()) / snapshotCount};
    for (const float db : dsp::sliceMeans(melody.levelsDb, 4)) {
        features.push_back(db / rangeDb);
    }
    addDrift(features, melody.partials);
    addDrift(features, melody.resonances);
    addContour(features, melody.strongest);
    addContour(features, melody.centroid);
    constexpr float clearStepSemitones = 2.5F;
    addSimplicity(features, melody.partials.semitones, clearStepSemitones);
    addSimplicity(features, dsp::movingMean(melody.resonances.semitones, 1), clearStepSemitones);
    addSimplicity(features, dsp::movingMean(melody.strongest, 1), clearStepSemitones);
    return features;
}

} // namespace sonomorph::morphology
