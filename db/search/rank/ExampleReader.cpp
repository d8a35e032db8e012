#include "db/search/rank/ExampleReader.h"

#include "core/analysis/TypicalTake.h"
#include "core/analysis/similarity/Summary.h"
#include "core/models/listening/InstalledModel.h"
#include "db/scan/workers/AnalysisPool.h"
#include "db/scan/workers/RemoteFiles.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/Sounds.h"

namespace sonomorph::db {
namespace {

constexpr std::size_t maxRemembered = 64;

/// The sound at a path, unless its file is in reach and has changed.
std::optional<SoundId> findUnchanged(Library& library, const std::filesystem::path& path,
                                     const std::optional<system::FileStamp>& stamp) {
    const std::optional<SoundId> sound = findSound(library, path);
    const std::optional<KnownFile> known = readKnownFile(library.database(), sound);
    return !stamp || (known && !known->failed && known->hasSizeAndDateOf(*stamp)) ? sound
                                                                                  : std::nullopt;
}

std::optional<analysis::Analysis> storedAnalysis(Library& library, const Example& example,
                                                 const std::optional<system::FileStamp>& stamp) {
    const Transaction snapshot(library.database(), Transaction::Mode::Read);
    const std::optional<SoundId> sound = findUnchanged(library, example.path, stamp);
    if (!sound || example.region || example.isImitation) {
        return std::nullopt;
    }
    return readAnalysis(library.database(), *sound);
}

Result<analysis::Analysis> analyseApart(const Example& example, const std::stop_token& stop) {
    return analyseInWorker({example.path, example.region}, stop).analysis;
}

/// An event's summary is that of its whole file.
ExampleSound soundOf(const analysis::Part& part, std::span<const float> descriptors) {
    return {{{similarity::signatureSpace(part.signatureVersion), part.signature},
             {similarity::summarySpace, similarity::summaryOf(descriptors)}},
            std::nullopt,
            {{part.span, part.role}}};
}

Result<ExampleSound> soundIn(const Result<analysis::Analysis>& analysis, const Example& example,
                             bool wantsRhythm) {
    const std::string name = "the example " + example.path.string();
    if (!analysis) {
        return Failure{name + " cannot be used (" + analysis.failure().reason +
                       "); choose another"};
    }
    if (analysis->events.empty()) {
        return Failure{name + (example.region ? " has no sound in that region" : " is silent") +
                       "; choose another"};
    }
    if (example.region || example.part == wholePart) {
        const std::optional<analysis::Part> take =
            wantsRhythm ? std::nullopt : analysis::typicalTakeOf(*analysis);
        ExampleSound sound = soundOf(take.value_or(analysis->whole), analysis->descriptors);
        sound.fingerprint = example.region ? std::nullopt : analysis->fingerprint;
        sound.parts = {{analysis->whole.span}};
        for (const analysis::Part& event : analysis->events) {
            sound.parts.push_back({event.span, event.role});
        }
        return sound;
    }
    if (example.part > analysis->events.size()) {
        return Failure{name + " has no event " + std::to_string(example.part) + "; its last is " +
                       std::to_string(analysis->events.size())};
    }
    return soundOf(analysis->events[example.part - 1], analysis->descriptors);
}

Result<ExampleSound> imitatedSound(const Example& example, const std::stop_token& stop) try {
    const Result<std::unique_ptr<audio::AudioSource>> source = openInWorker(example.path, stop);
    const Result<live::Imitation> imitation =
        source ? live::analyseImitation(**source, example.region) : source.failure();
    return imitation ? soundOf(imitation->part, imitation->descriptors)
                     : soundIn(imitation.failure(), example, true);
} catch (const WorkerLost& lost) {
    return soundIn(Failure{lost.what()}, example, true);
}

/// From the library, if that has embedded just this span of the file as it is now.
std::optional<listening::Embedding> storedEmbedding(Library& library, const Example& example,
                                                    const std::optional<system::FileStamp>& stamp,
                                                    TimeSpan span) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<SoundId> sound = findUnchanged(library, example.path, stamp);
    const std::vector<TimeSpan> spans =
        sound ? readPartSpans(database, *sound) : std::vector<TimeSpan>();
    const auto same = std::ranges::find(spans, span);
    return same == spans.end()
               ? std::nullopt
               : readEmbedding(database, *sound, static_cast<PartNumber>(same - spans.begin()));
}

/// Reanalyses an outdated sound, so that it has vectors in both its old and the current space.
Result<ExampleSound> renewedSound(const analysis::Analysis& stored, Example example,
                                  bool wantsRhythm, const std::stop_token& stop) {
    Result<ExampleSound> old = soundIn(stored, example, wantsRhythm);
    if (!old) {
        return old;
    }
    if (example.part != wholePart) {
        example.region = stored.events[example.part - 1].span; // events may be renumbered
    }
    Result<ExampleSound> sound = soundIn(analyseApart(example, stop), example, wantsRhythm);
    if (!sound) {
        return old;
    }
    sound->vectors.push_back(old->vectors.front());
    return sound;
}

} // namespace

Result<ExampleSound> ExampleReader::read(Library& library, const Example& example, bool wantsRhythm,
                                         const std::stop_token& stop) {
    if (example.signature) {
        return ExampleSound{
            {{similarity::signatureSpace(example.signatureVersion), *example.signature}}};
    }
    const std::optional<system::FileStamp> stamp = system::stampOf(example.path);
    const std::optional<analysis::Analysis> stored = storedAnalysis(library, example, stamp);
    if (stored &&
        (!stamp || stored->whole.signatureVersion == similarity::currentSignatureVersion)) {
        return soundIn(*stored, example, wantsRhythm);
    }
    for (const Analysed& known : recent_) {
        if (known.example == example && known.wantsRhythm == wantsRhythm &&
            (!stamp ||
             (known.sizeBytes == stamp->sizeBytes && known.modifiedNs == stamp->modifiedNs))) {
            return known.sound;
        }
    }
    Result<ExampleSound> sound = Failure{};
    if (stored) {
        sound = renewedSound(*stored, example, wantsRhythm, stop);
    } else {
        sound = example.isImitation ? imitatedSound(example, stop)
                                    : soundIn(analyseApart(example, stop), example, wantsRhythm);
    }
    if (sound && stamp) {
        recent_.push_front({example, wantsRhythm, stamp->sizeBytes, stamp->modifiedNs, *sound});
        recent_.resize(std::min(recent_.size(), maxRemembered));
    }
    return sound;
}

std::optional<Failure> ExampleReader::embed(Library& library, const Example& example,
                                            ExampleSound& sound, const std::stop_token& stop) {
    if (sound.parts.empty() || example.isImitation || !listening::isModelInstalled()) {
        return std::nullopt;
    }
    const std::optional<system::FileStamp> stamp = system::stampOf(example.path);
    if (const std::optional<listening::Embedding> stored =
            storedEmbedding(library, example, stamp, sound.parts.front().span)) {
        sound.embedding = stored->code;
        return std::nullopt;
    }
    for (const Embedded& known : recentlyEmbedded_) {
        if (known.path == example.path && known.parts == sound.parts &&
            (!stamp || known.stamp == stamp)) {
            sound.embedding = known.embedding;
            return std::nullopt;
        }
    }
    const JobResult result = analyseInWorker(
        {.path = example.path, .parts = sound.parts, .partsToEmbed = {wholePart}}, stop);
    if (result.embeddings.empty()) {
        return result.analysis.failure();
    }
    if (const std::optional<listening::Embedding> embedding =
            listening::embeddingFrom(std::as_bytes(std::span(result.embeddings.front())))) {
        sound.embedding = embedding->code;
    }
    recentlyEmbedded_.push_front({example.path, sound.parts, stamp, sound.embedding});
    recentlyEmbedded_.resize(std::min(recentlyEmbedded_.size(), maxRemembered));
    return std::nullopt;
}

} // namespace sonomorph::db
