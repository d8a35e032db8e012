#include "db/search/ExampleReader.h"

#include "core/analysis/TypicalTake.h"
#include "core/base/Cancelled.h"
#include "core/decoding/OpenAudio.h"
#include "core/similarity/Summary.h"
#include "db/library/Sounds.h"
#include "db/scan/AnalysisPool.h"
#include "db/store/SoundTable.h"

namespace sonomorph::db {
namespace {

constexpr std::size_t maxRemembered = 64;

/// The stored analysis, unless the file is in reach and has changed.
std::optional<analysis::Analysis> storedAnalysis(Library& library, const Example& example,
                                                 const std::optional<system::FileStamp>& stamp) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<SoundId> sound = findSound(library, example.path);
    if (!sound || example.region || example.isImitation ||
        (stamp && !database.integer("SELECT 1 FROM sound WHERE id = ? AND size = ?"
                                    " AND modified_ns = ? AND failure IS NULL",
                                    *sound, stamp->sizeBytes, stamp->modifiedNs))) {
        return std::nullopt;
    }
    return readAnalysis(database, *sound);
}

Result<analysis::Analysis> analyseApart(const Example& example, const std::stop_token& stop) {
    Result<analysis::Analysis> analysis = Failure{};
    analyseInWorkers(
        1, [&](std::size_t) { return AnalysisJob{example.path, example.region}; },
        [&](std::size_t, JobResult result) { analysis = std::move(result.analysis); },
        {.pace = [&stop] { return stop.stop_requested() ? Pace::Stop : Pace::Run; }});
    throwIfCancelled(stop);
    return analysis;
}

/// An event's summary is that of its whole file.
ExampleSound soundOf(const analysis::Part& part, std::span<const float> descriptors) {
    return {{{similarity::signatureSpace(part.signatureVersion), part.signature},
             {similarity::summarySpace, similarity::summaryOf(descriptors)}}};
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
        const analysis::Part* take = wantsRhythm ? nullptr : analysis::typicalTakeOf(*analysis);
        ExampleSound sound =
            soundOf(take != nullptr ? *take : analysis->whole, analysis->descriptors);
        sound.fingerprint = example.region ? std::nullopt : analysis->fingerprint;
        return sound;
    }
    if (example.part > analysis->events.size()) {
        return Failure{name + " has no event " + std::to_string(example.part) + "; its last is " +
                       std::to_string(analysis->events.size())};
    }
    return soundOf(analysis->events[example.part - 1], analysis->descriptors);
}

Result<ExampleSound> imitatedSound(const Example& example) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(example.path);
    const Result<live::Imitation> imitation =
        source ? live::hearImitation(**source, example.region) : source.failure();
    return imitation ? soundOf(imitation->part, imitation->descriptors)
                     : soundIn(imitation.failure(), example, true);
}

/// An outdated sound whose file is in reach, in its old space and in today's.
Result<ExampleSound> renewedSound(const analysis::Analysis& stored, Example example,
                                  bool wantsRhythm, const std::stop_token& stop) {
    Result<ExampleSound> old = soundIn(stored, example, wantsRhythm);
    if (!old) {
        return old;
    }
    if (example.part != wholePart) {
        example.region = stored.events[example.part - 1].span; // today's may be numbered otherwise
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
        sound = example.isImitation ? imitatedSound(example)
                                    : soundIn(analyseApart(example, stop), example, wantsRhythm);
    }
    if (sound && stamp) {
        recent_.push_front({example, wantsRhythm, stamp->sizeBytes, stamp->modifiedNs, *sound});
        recent_.resize(std::min(recent_.size(), maxRemembered));
    }
    return sound;
}

} // namespace sonomorph::db
