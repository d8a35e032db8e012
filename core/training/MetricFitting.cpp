#include "core/training/MetricFitting.h"

#include "core/analysis/Recorder.h"
#include "core/analysis/morphology/Events.h"
#include "core/analysis/similarity/Layout.h"
#include "core/analysis/similarity/SignatureFeatures.h"
#include "core/analysis/similarity/Summary.h"
#include "core/base/Parallel.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/signal/dsp/VectorMath.h"
#include "core/training/FeatureMapFitting.h"
#include "core/training/Studio.h"

#include <set>

namespace sonomorph::training {
namespace {

/// The original, the copy in another room and equipment, and the copy at another pitch.
using Versions = std::array<std::optional<similarity::SignatureFeatures>, 3>;
constexpr std::array<double, 3> copyWeights{0, 1, 2};

std::optional<similarity::SignatureFeatures> featuresIn(similarity::Space space, Samples samples) {
    audio::MemorySource source(std::move(samples), dsp::analysisRateHz, 1);
    Result<analysis::Pass> pass = analysis::record(source, {});
    const std::vector<TimeSpan> events =
        pass ? morphology::findEvents(pass->recording.tracks) : std::vector<TimeSpan>();
    if (events.empty()) {
        return std::nullopt;
    }
    if (space == similarity::summarySpace) {
        return similarity::summaryFeaturesOf(pass->descriptors);
    }
    return similarity::signatureFeaturesOf(
        pass->recording.tracks,
        morphology::measureMorphology(pass->recording, morphology::spanOfAll(events)));
}

Samples fromElsewhere(learning::Random& random, Samples samples) {
    equalise(random, samples, 12);
    if (random.chance(0.6)) {
        const double decayS = random.logUniform(0.15, 1);
        addReverb(random, samples, decayS, random.decibels(-20, -4));
    }
    if (random.chance(0.6)) {
        const Samples noise = colouredNoise(random, samples.size());
        dsp::addScaled(noise, dsp::peakOf(samples) * random.decibels(-60, -38), samples);
    }
    return samples;
}

Samples atAnotherPitch(learning::Random& random, const Samples& samples) {
    const double semitones = random.uniform(-4, 4);
    const double count = static_cast<double>(samples.size()) / std::exp2(semitones / 12);
    return varispeed(samples, static_cast<std::size_t>(count), flat(semitones));
}

similarity::FeatureMap featureMapOf(std::span<const Versions> all,
                                    morphology::Features similarity::SignatureFeatures::* features,
                                    std::size_t dimensions) {
    learning::Matrix originals;
    std::vector<AlteredRow> copies;
    for (const Versions& measurements : all) {
        for (std::size_t copy = 1; copy < measurements.size(); ++copy) {
            const similarity::SignatureFeatures& measured =
                measurements[copy] ? *measurements[copy] : *measurements[0];
            copies.push_back({originals.rows(), copyWeights[copy], measured.*features});
        }
        originals.appendRow((*measurements[0]).*features);
    }
    return fitFeatureMap(originals, copies, dimensions);
}

similarity::AspectValues meanDistances(std::span<const Versions> all,
                                       const similarity::Metric& metric) {
    std::vector<similarity::Signature> signatures;
    for (const Versions& measurements : all) {
        signatures.push_back(similarity::signatureOf(*measurements[0], metric));
    }
    similarity::AspectValues means{1, 1, 1, 1, 1, 1};
    const float share = 1 / static_cast<float>(all.size());
    for (const similarity::Signature& first : signatures) {
        similarity::AspectValues sums{};
        for (const similarity::Signature& second : signatures) {
            dsp::addScaled(similarity::squaredDistances(first, second), share, sums);
        }
        dsp::addScaled(sums, share, means);
    }
    return means;
}

} // namespace

Result<similarity::Metric> fitMetric(std::span<const LabelledSound> sounds,
                                     similarity::Space space) {
    std::set<std::filesystem::path> distinct;
    for (const LabelledSound& sound : sounds) {
        distinct.insert(sound.path);
    }
    const std::vector<std::filesystem::path> paths(distinct.begin(), distinct.end());
    std::vector<Versions> all(paths.size());
    std::vector<std::optional<Failure>> failures(paths.size());
    forEachInParallel(paths.size(), [&](std::size_t index) {
        const dsp::DenormalGuard guard;
        const Result<std::unique_ptr<audio::AudioSource>> source =
            decoding::openAudio(paths[index]);
        if (!source) {
            failures[index] = failureIn(paths[index], source.failure());
            return;
        }
        const Samples samples = audio::MonoReader(**source, TimeSpan{0, 8}).rest();
        learning::Random random(learning::Random(index).next());
        all[index] = {featuresIn(space, samples), featuresIn(space, fromElsewhere(random, samples)),
                      featuresIn(space, atAnotherPitch(random, samples))};
    });
    for (const std::optional<Failure>& failure : failures) {
        if (failure) {
            return *failure;
        }
    }
    std::erase_if(all, [](const Versions& measurements) { return !measurements[0]; });
    if (all.empty()) {
        return Failure{"the tables list no sound to fit the metric on"};
    }
    similarity::Metric metric{
        featureMapOf(all, &similarity::SignatureFeatures::timbre, similarity::timbreDimensions),
        featureMapOf(all, &similarity::SignatureFeatures::dynamics, similarity::dynamicsDimensions),
        featureMapOf(all, &similarity::SignatureFeatures::rhythm, similarity::rhythmDimensions)};
    metric.unrelated = meanDistances(all, metric);
    return metric;
}

} // namespace sonomorph::training
