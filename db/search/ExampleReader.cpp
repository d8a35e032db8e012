#include "db/search/ExampleReader.h"

#include "core/decoding/OpenAudio.h"
#include "db/scan/AnalysisPool.h"
#include "db/store/SoundTable.h"

namespace sonomorph::db {
namespace {

constexpr std::size_t maxRemembered = 64;

/// The stored analysis serves unless the file is in reach and would now give another.
std::optional<analysis::Analysis> storedAnalysis(Library& library, const Example& example,
                                                 const std::optional<system::FileStamp>& stamp) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    const std::optional<SoundId> sound = findSound(library, example.path);
    if (!sound || example.region || example.isImitation ||
        (stamp && !database.integer("SELECT 1 FROM sound WHERE id = ? AND size = ?"
                                    " AND modified_ns = ? AND analysis_version = ?"
                                    " AND failure IS NULL",
                                    *sound, stamp->sizeBytes, stamp->modifiedNs,
                                    analysis::analysisVersion))) {
        return std::nullopt;
    }
    return readAnalysis(database, *sound);
}

Result<analysis::Analysis> analyseApart(const Example& example) {
    Result<analysis::Analysis> analysis = Failure{};
    analyseInWorkers(
        1, [&](std::size_t) { return AnalysisJob{example.path, example.region}; },
        [&](std::size_t, JobResult result) { analysis = std::move(result.analysis); });
    return analysis;
}

Result<ExampleSound> soundIn(const Result<analysis::Analysis>& analysis, const Example& example) {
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
        return ExampleSound{analysis->whole.signature,
                            example.region ? std::nullopt : analysis->fingerprint};
    }
    if (example.part > analysis->events.size()) {
        return Failure{name + " has no event " + std::to_string(example.part) + "; its last is " +
                       std::to_string(analysis->events.size())};
    }
    return ExampleSound{analysis->events[example.part - 1].signature};
}

Result<ExampleSound> imitatedSound(const Example& example) {
    const Result<std::unique_ptr<audio::AudioSource>> source = decoding::openAudio(example.path);
    const Result<live::Imitation> imitation =
        source ? live::hearImitation(**source, example.region) : source.failure();
    return imitation ? ExampleSound{imitation->part.signature}
                     : soundIn(imitation.failure(), example);
}

} // namespace

Result<ExampleSound> ExampleReader::read(Library& library, const Example& example) {
    if (example.signature) {
        return ExampleSound{*example.signature};
    }
    const std::optional<system::FileStamp> stamp = system::stampOf(example.path);
    if (std::optional<analysis::Analysis> stored = storedAnalysis(library, example, stamp)) {
        return soundIn(std::move(*stored), example);
    }
    for (const Analysed& known : recent_) {
        if (known.example == example && (!stamp || (known.sizeBytes == stamp->sizeBytes &&
                                                    known.modifiedNs == stamp->modifiedNs))) {
            return known.sound;
        }
    }
    Result<ExampleSound> sound =
        example.isImitation ? imitatedSound(example) : soundIn(analyseApart(example), example);
    if (sound && stamp) {
        recent_.push_front({example, stamp->sizeBytes, stamp->modifiedNs, *sound});
        recent_.resize(std::min(recent_.size(), maxRemembered));
    }
    return sound;
}

} // namespace sonomorph::db
