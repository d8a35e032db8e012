#include "core/training/Material.h"

#include "core/analysis/Recorder.h"
#include "core/analysis/morphology/Events.h"
#include "core/analysis/morphology/Level.h"
#include "core/analysis/morphology/Morphology.h"
#include "core/base/Parallel.h"
#include "core/media/decoding/OpenAudio.h"
#include "core/signal/audio/MemorySource.h"
#include "core/signal/audio/MonoReader.h"
#include "core/signal/dsp/DenormalGuard.h"
#include "core/training/Alteration.h"
#include "core/training/Shaping.h"

#include <algorithm>

namespace sonomorph::training {
namespace {

/// How many augmented examples are made for a profile.
struct Amounts {
    std::size_t copiesOfEach;
    std::size_t shapesFromEach;
    std::size_t synthetic;
};

/// The kind has many more labelled sounds than the others, and each costs a whole analysis.
Amounts amountsFor(morphology::Profile profile) {
    if (profile == morphology::Profile::Kind) {
        return {2, 1, 4500};
    }
    if (profile == morphology::Profile::Gesture) {
        return {3, 3, 24000};
    }
    return profile == morphology::Profile::Surface ? Amounts{2, 0, 4000} : Amounts{5, 6, 12000};
}

/// Example weights, where a synthetic sound has 1.
constexpr float originalWeight = 3;
constexpr float copyWeight = 1.5F;

/// A longer sound gets no altered copies. For the kind, and for music, excerpts are used instead.
constexpr double longestCopiedS = 30;
constexpr double longestExcerptedS = 120;
constexpr std::size_t excerptsOfEach = 12;

struct Example {
    morphology::Features features;
    morphology::ClassIndex label = 0;
    float weight = 1;
};

/// The examples made from one sound or one seed.
struct Batch {
    std::vector<Example> original;
    std::vector<Example> made;
    std::optional<Failure> failure;
};

void addExample(std::vector<Example>& examples, audio::AudioSource& source,
                std::optional<TimeSpan> region, const Labels& labels, morphology::Profile profile,
                float weight) {
    std::optional<morphology::Recording> recording;
    if (profile != morphology::Profile::Kind) {
        recording.emplace(analysis::recordEnvelopes(source, region));
    } else if (Result<analysis::Pass> pass = analysis::record(source, {.region = region})) {
        recording.emplace(std::move(pass->recording));
    }
    if (const std::optional<TimeSpan> core =
            recording ? coreOfAll(recording->tracks) : std::nullopt) {
        examples.push_back({morphology::measureFeatures(*recording, *core, profile),
                            *labels.classes[profile], weight});
    }
}

void addAltered(Batch& batch, learning::Random& random, Clip clip, morphology::Profile profile,
                float weight) {
    clip = alteredCopy(random, std::move(clip));
    audio::MemorySource source(std::move(clip.samples), dsp::analysisRateHz, 1);
    addExample(batch.made, source, std::nullopt, clip.labels, profile, weight);
}

void addExcerpts(Batch& batch, learning::Random& random, const Clip& clip,
                 morphology::Profile profile) {
    const std::span<const float> samples = clip.samples;
    for (std::size_t excerpt = 0; excerpt < excerptsOfEach; ++excerpt) {
        const std::size_t count = samplesIn(random.logUniform(2.5, 16));
        const std::span<const float> part =
            samples.subspan(random.below(samples.size() - count), count);
        addAltered(batch, random, {{part.begin(), part.end()}, clip.labels}, profile, copyWeight);
    }
}

/// The sound without the silence around it, and without the edges of a steady one.
Samples rawMaterialOf(audio::AudioSource& source, bool isSteady) {
    source.seek(0);
    const descriptors::Tracks tracks = analysis::recordEnvelopes(source).tracks;
    const TimeSpan core = morphology::coreOf(tracks, tracks.all(), isSteady ? 15 : 45);
    const double edgeS = isSteady ? 0.1 * core.lengthS() : 0;
    return audio::MonoReader(source, TimeSpan{core.startS + edgeS, core.endS - edgeS}).rest();
}

/// Makes new shapes from a hit, or else from a steady sound.
void addShapes(Batch& batch, learning::Random& random, const Samples& raw, bool isHit,
               morphology::Profile profile) {
    for (std::size_t shape = 0;
         shape < amountsFor(profile).shapesFromEach && lengthS(raw) > (isHit ? 0.005 : 0.5);
         ++shape) {
        addAltered(batch, random,
                   shapeClip(random, profile, {isHit ? nullptr : &raw, isHit ? &raw : nullptr}),
                   profile, 1);
    }
}

std::size_t copiesOf(const Clip& clip, morphology::Profile profile) {
    // Short effects are quick to analyse, and include the grunts that are most like words.
    const bool isShortEffect =
        clip.labels.is(morphology::Profile::Kind, "effect") && lengthS(clip.samples) < 1.5;
    const bool isRare = clip.labels.is(morphology::Profile::Gesture, "whoosh");
    return clip.labels.classes[profile]
               ? amountsFor(profile).copiesOfEach * (isShortEffect || isRare ? 2 : 1)
               : 0;
}

Batch batchFrom(const LabelledSound& sound, morphology::Profile profile, bool widened,
                learning::Random random) {
    const Labels& labels = sound.labels;
    const bool isSteady = labels.is(morphology::Profile::Dynamic, "stable") &&
                          labels.is(morphology::Profile::Iteration, "none") &&
                          labels.is(morphology::Profile::Melodic, "stable");
    const bool isHit = labels.is(morphology::Profile::Dynamic, "impulsive") &&
                       profile != morphology::Profile::Melodic;
    Batch batch;
    if (!labels.classes[profile] && !(widened && (isSteady || isHit))) {
        return batch;
    }
    const Result<std::unique_ptr<audio::AudioSource>> opened = decoding::openAudio(sound.path);
    if (!opened) {
        return {{}, {}, failureIn(sound.path, opened.failure())};
    }
    audio::AudioSource& source = **opened;
    const bool holdsThroughout =
        labels.classes[profile] &&
        (profile == morphology::Profile::Kind || (profile == morphology::Profile::Gesture &&
                                                  labels.is(morphology::Profile::Kind, "music")));
    if (labels.classes[profile]) {
        addExample(batch.original, source,
                   holdsThroughout ? std::optional(TimeSpan{0, longestCopiedS}) : std::nullopt,
                   labels, profile, originalWeight);
    }
    if (!widened) {
        return batch;
    }
    Clip clip{audio::MonoReader(
                  source, TimeSpan{0, holdsThroughout ? longestExcerptedS : longestCopiedS + 1})
                  .rest()};
    clip.labels.classes[profile] = labels.classes[profile];
    if (holdsThroughout && lengthS(clip.samples) > longestCopiedS) {
        addExcerpts(batch, random, clip, profile);
    }
    if (clip.samples.empty() || lengthS(clip.samples) > longestCopiedS) {
        return batch;
    }
    for (std::size_t copy = 0; copy < copiesOf(clip, profile); ++copy) {
        addAltered(batch, random, clip, profile, copyWeight);
    }
    if (isSteady || isHit) {
        addShapes(batch, random, rawMaterialOf(source, isSteady), isHit, profile);
    }
    return batch;
}

void addExamples(learning::Examples& examples, std::span<const Example> some, std::size_t group) {
    for (const Example& example : some) {
        examples.features.appendRow(example.features);
        examples.labels.push_back(example.label);
        examples.weights.push_back(example.weight);
        examples.groups.push_back(group);
    }
}

} // namespace

std::optional<TimeSpan> coreOfAll(const descriptors::Tracks& tracks) {
    const std::vector<TimeSpan> events = morphology::findEvents(tracks);
    if (events.empty()) {
        return std::nullopt;
    }
    return morphology::coreOf(tracks, morphology::spanOfAll(events));
}

Result<Material> gatherMaterial(std::span<const LabelledSound> sounds, morphology::Profile profile,
                                bool widened) {
    std::vector<Batch> batches(sounds.size() + (widened ? amountsFor(profile).synthetic : 0));
    forEachInParallel(batches.size(), [&](std::size_t index) {
        const dsp::DenormalGuard guard;
        // Synthetic sounds count their seeds from the end, so they do not change with the tables.
        const bool isSynthetic = index >= sounds.size();
        learning::Random random(
            learning::Random(isSynthetic ? ~(batches.size() - index) : index).next() +
            static_cast<std::uint64_t>(profile));
        if (isSynthetic) {
            addAltered(batches[index], random, shapeClip(random, profile, {}), profile, 1);
        } else {
            batches[index] = batchFrom(sounds[index], profile, widened, random);
        }
    });
    Material material;
    material.examples.classCount = labelsOf(profile).size();
    for (std::size_t index = 0; index < sounds.size(); ++index) {
        if (batches[index].failure) {
            return *batches[index].failure;
        }
        addExamples(material.examples, batches[index].original, index);
    }
    material.originals = material.examples.size();
    for (std::size_t index = 0; index < batches.size(); ++index) {
        addExamples(material.examples, batches[index].made,
                    index < sounds.size() ? index : Material::noSound);
    }
    return material;
}

bool canBeFitted(std::span<const LabelledSound> sounds, morphology::Profile profile) {
    const auto occurs = [&](std::string_view name) -> bool {
        return std::ranges::any_of(
            sounds, [&](const LabelledSound& sound) { return sound.labels.is(profile, name); });
    };
    return profile != morphology::Profile::Kind || (occurs("voice") && occurs("music"));
}

learning::NetworkOptions shippedOptions(morphology::Profile profile) {
    return {.hiddenSizes = {profile == morphology::Profile::Surface ? 16U : 48U},
            .members = 3,
            .epochs = 40,
            .weightDecay = 0.0005F,
            .inputNoise = 0.1F};
}

} // namespace sonomorph::training
