#include "core/training/MetricFitting.h"

#include "core/analysis/Recorder.h"
#include "core/audio/MemorySource.h"
#include "core/audio/MonoReader.h"
#include "core/base/Parallel.h"
#include "core/decoding/OpenAudio.h"
#include "core/dsp/DenormalGuard.h"
#include "core/dsp/VectorMath.h"
#include "core/morphology/Events.h"
#include "core/similarity/Layout.h"
#include "core/similarity/Signing.h"
#include "core/training/Studio.h"

#include <set>

namespace sonomorph {
namespace {

/// The original, the copy from elsewhere, and the copy at another pitch.
using Portraits = std::array<std::optional<Portrait>, 3>;
constexpr std::array<double, 3> copyWeights{0, 1, 2};

std::optional<Portrait> portraitOfAll(Samples samples) {
    MemorySource source(std::move(samples), analysisRateHz, 1);
    Result<Pass> pass = record(source, {});
    const std::vector<TimeSpan> events =
        pass ? findEvents(pass->recording.tracks) : std::vector<TimeSpan>();
    if (events.empty()) {
        return std::nullopt;
    }
    return portraitOf(pass->recording.tracks,
                      measureMorphology(pass->recording, spanOfAll(events)));
}

Samples fromElsewhere(Dice& dice, Samples samples) {
    equalise(dice, samples, 12);
    if (dice.chance(0.6)) {
        const double decayS = dice.logUniform(0.15, 1);
        addReverb(dice, samples, decayS, dice.decibels(-20, -4));
    }
    if (dice.chance(0.6)) {
        const Samples noise = colouredNoise(dice, samples.size());
        addScaled(noise, peakOf(samples) * dice.decibels(-60, -38), samples);
    }
    return samples;
}

Samples atAnotherPitch(Dice& dice, const Samples& samples) {
    const double semitones = dice.uniform(-4, 4);
    const double count = static_cast<double>(samples.size()) / std::exp2(semitones / 12);
    return varispeed(samples, static_cast<std::size_t>(count),
                     [=](double /*share*/) { return semitones; });
}

Embedding embeddingOf(std::span<const Portraits> all, Features Portrait::* features,
                      std::size_t dimensions) {
    Matrix originals;
    std::vector<AlteredRow> copies;
    for (const Portraits& portraits : all) {
        for (std::size_t copy = 1; copy < portraits.size(); ++copy) {
            const Portrait& portrait = portraits[copy] ? *portraits[copy] : *portraits[0];
            copies.push_back({originals.rows(), copyWeights[copy], portrait.*features});
        }
        originals.appendRow((*portraits[0]).*features);
    }
    return fitEmbedding(originals, copies, dimensions);
}

AspectValues meanDistances(std::span<const Portraits> all, const Metric& metric) {
    std::vector<Signature> signatures;
    for (const Portraits& portraits : all) {
        signatures.push_back(signatureOf(*portraits[0], metric));
    }
    AspectValues means{1, 1, 1, 1, 1, 1};
    const float share = 1 / static_cast<float>(all.size());
    for (const Signature& first : signatures) {
        AspectValues sums{};
        for (const Signature& second : signatures) {
            addScaled(squaredDistances(first, second), share, sums);
        }
        addScaled(sums, share, means);
    }
    return means;
}

} // namespace

Result<Metric> fitMetric(std::span<const LabelledSound> sounds) {
    std::set<std::filesystem::path> distinct;
    for (const LabelledSound& sound : sounds) {
        distinct.insert(sound.path);
    }
    const std::vector<std::filesystem::path> paths(distinct.begin(), distinct.end());
    std::vector<Portraits> all(paths.size());
    std::vector<std::optional<Failure>> failures(paths.size());
    forEachInParallel(paths.size(), [&](std::size_t index) {
        const DenormalGuard guard;
        const Result<std::unique_ptr<AudioSource>> source = openAudio(paths[index]);
        if (!source) {
            failures[index] = failureIn(paths[index], source.failure());
            return;
        }
        const Samples samples = MonoReader(**source, TimeSpan{0, 8}).rest();
        Dice dice(Random(index).next());
        all[index] = {portraitOfAll(samples), portraitOfAll(fromElsewhere(dice, samples)),
                      portraitOfAll(atAnotherPitch(dice, samples))};
    });
    for (const std::optional<Failure>& failure : failures) {
        if (failure) {
            return *failure;
        }
    }
    std::erase_if(all, [](const Portraits& portraits) { return !portraits[0]; });
    if (all.empty()) {
        return Failure{"the tables list no sound to fit the metric on"};
    }
    Metric metric{embeddingOf(all, &Portrait::timbre, timbreDimensions),
                  embeddingOf(all, &Portrait::dynamics, dynamicsDimensions),
                  embeddingOf(all, &Portrait::rhythm, rhythmDimensions)};
    metric.unrelated = meanDistances(all, metric);
    return metric;
}

} // namespace sonomorph
