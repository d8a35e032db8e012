#include "core/training/Material.h"

#include "core/analysis/Recorder.h"
#include "core/audio/MemorySource.h"
#include "core/audio/MonoReader.h"
#include "core/base/Parallel.h"
#include "core/decoding/OpenAudio.h"
#include "core/dsp/DenormalGuard.h"
#include "core/morphology/DynamicFeatures.h"
#include "core/morphology/Events.h"
#include "core/morphology/Iteration.h"
#include "core/morphology/Level.h"
#include "core/morphology/Melody.h"
#include "core/training/Alteration.h"
#include "core/training/Shaping.h"

namespace sonomorph {
namespace {

constexpr std::size_t copiesOfEach = 6;
constexpr std::size_t shapesFromEach = 6;
constexpr std::size_t syntheticCount = 6000;

/// Against a synthetic sound's 1.
constexpr float originalWeight = 3;
constexpr float copyWeight = 1.5F;

/// A longer sound is used as it is, without copies.
constexpr double longestCopiedS = 30;

struct Example {
    Features features;
    ClassIndex label = 0;
    float weight = 1;
};

/// What came of one sound or one seed.
struct Batch {
    std::vector<Example> original;
    std::vector<Example> made;
    std::optional<Failure> failure;
};

Features featuresOf(Recording& recording, TimeSpan core, Profile profile) {
    if (profile == Profile::Dynamic) {
        return dynamicFeatures(recording.tracks, core);
    }
    return profile == Profile::Melodic
               ? melodicFeatures(traceMelody(recording, core))
               : iterationFeatures(measureIteration(recording.tracks, core));
}

void addExample(std::vector<Example>& examples, Recording recording, const Labels& labels,
                Profile profile, float weight) {
    if (const std::optional<TimeSpan> core = coreOfAll(recording.tracks)) {
        examples.push_back(
            {featuresOf(recording, *core, profile), *labels.classes[profile], weight});
    }
}

void addAltered(Batch& batch, Dice& dice, Clip clip, Profile profile, float weight) {
    clip = alteredCopy(dice, std::move(clip));
    MemorySource source(std::move(clip.samples), analysisRateHz, 1);
    addExample(batch.made, recordEnvelopes(source), clip.labels, profile, weight);
}

/// The sound without the silence around it, and without the edges of a steady one.
Samples rawMaterialOf(AudioSource& source, bool isSteady) {
    source.seek(0);
    const Tracks tracks = recordEnvelopes(source).tracks;
    const TimeSpan core = coreOf(tracks, tracks.all(), isSteady ? 15 : 45);
    const double edgeS = isSteady ? 0.1 * core.lengthS() : 0;
    return MonoReader(source, TimeSpan{core.startS + edgeS, core.endS - edgeS}).rest();
}

Batch batchFrom(const LabelledSound& sound, Profile profile, bool widened, Dice dice) {
    const Labels& labels = sound.labels;
    const bool isSteady = labels.is(Profile::Dynamic, "stable") &&
                          labels.is(Profile::Iteration, "none") &&
                          labels.is(Profile::Melodic, "stable");
    const bool isHit = labels.is(Profile::Dynamic, "impulsive") && profile != Profile::Melodic;
    Batch batch;
    if (!labels.classes[profile] && !(widened && (isSteady || isHit))) {
        return batch;
    }
    const Result<std::unique_ptr<AudioSource>> opened = openAudio(sound.path);
    if (!opened) {
        return {{}, {}, failureIn(sound.path, opened.failure())};
    }
    AudioSource& source = **opened;
    if (labels.classes[profile]) {
        addExample(batch.original, recordEnvelopes(source), labels, profile, originalWeight);
    }
    if (!widened) {
        return batch;
    }
    Clip clip{MonoReader(source, TimeSpan{0, longestCopiedS + 1}).rest()};
    if (clip.samples.empty() || lengthS(clip.samples) > longestCopiedS) {
        return batch;
    }
    clip.labels.classes[profile] = labels.classes[profile];
    for (std::size_t copy = 0; copy < copiesOfEach && labels.classes[profile]; ++copy) {
        addAltered(batch, dice, clip, profile, copyWeight);
    }
    const Samples raw = isSteady || isHit ? rawMaterialOf(source, isSteady) : Samples();
    for (std::size_t shape = 0; shape < shapesFromEach && lengthS(raw) > (isHit ? 0.005 : 0.5);
         ++shape) {
        addAltered(batch, dice,
                   shapeClip(dice, profile, {isHit ? nullptr : &raw, isHit ? &raw : nullptr}),
                   profile, 1);
    }
    return batch;
}

void take(Examples& examples, std::span<const Example> some, std::size_t group) {
    for (const Example& example : some) {
        examples.features.appendRow(example.features);
        examples.labels.push_back(example.label);
        examples.weights.push_back(example.weight);
        examples.groups.push_back(group);
    }
}

} // namespace

std::optional<TimeSpan> coreOfAll(const Tracks& tracks) {
    const std::vector<TimeSpan> events = findEvents(tracks);
    if (events.empty()) {
        return std::nullopt;
    }
    return coreOf(tracks, spanOfAll(events));
}

Result<Material> gatherMaterial(std::span<const LabelledSound> sounds, Profile profile,
                                bool widened) {
    std::vector<Batch> batches(sounds.size() + (widened ? syntheticCount : 0));
    forEachInParallel(batches.size(), [&](std::size_t index) {
        const DenormalGuard guard;
        // Synthetic sounds count their seeds from the end, so they do not change with the tables.
        const bool isSynthetic = index >= sounds.size();
        Dice dice(Random(isSynthetic ? ~(batches.size() - index) : index).next() +
                  static_cast<std::uint64_t>(profile));
        if (isSynthetic) {
            addAltered(batches[index], dice, shapeClip(dice, profile, {}), profile, 1);
        } else {
            batches[index] = batchFrom(sounds[index], profile, widened, dice);
        }
    });
    Material material;
    material.examples.classCount = infoOf(profile).classes.size();
    for (std::size_t index = 0; index < sounds.size(); ++index) {
        if (batches[index].failure) {
            return *batches[index].failure;
        }
        take(material.examples, batches[index].original, index);
    }
    material.originals = material.examples.size();
    for (std::size_t index = 0; index < batches.size(); ++index) {
        take(material.examples, batches[index].made,
             index < sounds.size() ? index : Material::noSound);
    }
    return material;
}

NetworkOptions shippedOptions(Profile profile) {
    return {.hiddenSizes = {profile == Profile::Iteration ? 24U : 32U},
            .members = 3,
            .epochs = 40,
            .weightDecay = 0.001F,
            .inputNoise = 0.1F};
}

} // namespace sonomorph
