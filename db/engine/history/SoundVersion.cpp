#include "db/engine/history/SoundVersion.h"

#include "db/engine/history/MovedSpans.h"
#include "db/scan/workers/AnalysisPool.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/facts/FactTables.h"
#include "db/store/sounds/SplitFileTable.h"
#include "db/store/sql/Transaction.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

morphology::Splitting movedSplitting(const morphology::Splitting& splitting,
                                     const duplicates::Alignment& alignment) {
    morphology::Splitting moved{alignment.segments.empty() ? 0 : splitting.fineness};
    for (const TimeSpan event : splitting.fixedEvents) {
        if (const std::optional<duplicates::Segment> kept = keptOf(alignment, event)) {
            moved.fixedEvents.push_back(
                {std::max(kept->span.startS + kept->shiftS, 0.0), kept->span.endS + kept->shiftS});
        }
    }
    std::ranges::sort(moved.fixedEvents, {}, &TimeSpan::startS);
    return moved;
}

/// Applies edits as the view `sound_metadata` does. An unchanged category keeps its names.
rendering::Fields withEdits(rendering::Fields fields, const rendering::Fields& edits,
                            const rendering::Fields& before) {
    const std::string id(categoryIdField);
    const auto categoryIn = [&id](const rendering::Fields& all) {
        return all.contains(id) ? all.at(id) : "";
    };
    const bool keepsCategory = edits.contains(id) || categoryIn(fields) == categoryIn(before);
    for (const char* name : {"category", "subcategory"}) {
        if (edits.contains(id)) {
            fields.erase(name);
        }
        if (keepsCategory && before.contains(id) && before.contains(name)) {
            fields.emplace(name, before.at(name));
        }
    }
    for (const auto& [name, value] : edits) {
        value.empty() ? void(fields.erase(name)) : void(fields[name] = value);
    }
    return fields;
}

} // namespace

std::shared_ptr<const SoundVersion> versionOf(Library& library, SoundId sound,
                                              bool joinsSplitFiles) {
    Database& database = library.database();
    const Transaction snapshot(database, Transaction::Mode::Read);
    std::optional<SoundDetails> details = fetchOwnDetails(library, sound);
    if (!details) {
        return nullptr;
    }
    if (joinsSplitFiles) {
        details->splitFiles = splitSetOf(database, sound).paths;
    }
    auto version = std::make_shared<SoundVersion>(
        SoundVersion{{{details->files()}, 0, details->analysis.metadata.fields},
                     std::move(details->analysis.events),
                     readKnownFile(database, sound).value(),
                     bestLevelTrack(database, details->analysis.audioHash),
                     {},
                     details->splitting,
                     details->analysis.durationS});
    for (const Fact& edit : shownFacts(database, sound, FactKind::Metadata)) {
        version->edits.emplace(edit.name, edit.value);
    }
    return version;
}

Result<std::optional<ChangedSound>> changesSince(const SoundVersion& sound,
                                                 const std::stop_token& stop) {
    const std::filesystem::path& path = sound.whole.files.path;
    const std::optional<system::FileStamp> stamp = system::stampOf(path);
    if (!stamp || (sound.file.matches(*stamp) && sound.file.changedNs && !sound.file.failed)) {
        return std::optional<ChangedSound>();
    }
    if (const Result<std::uint64_t> hash =
            stamp->sizeBytes == sound.file.sizeBytes
                ? system::hashFile(path, [&stop] { return !stop.stop_requested(); })
                : Failure{};
        hash && *hash == sound.file.fileHash) {
        return std::optional<ChangedSound>();
    }
    JobResult result = analyseInWorker(scanJobFor(path, sound.file, true, sound.splitting), stop);
    if (!result.analysis) {
        return result.analysis.failure();
    }
    if (result.keepsAnalysis) {
        result.analysis->audioHash = sound.file.audioHash;
        result.analysis->durationS = sound.durationS;
        result.analysis->events = sound.events;
        result.analysis->levelTrack = sound.levelTrack;
    }
    const duplicates::Alignment alignment =
        result.analysis->audioHash == sound.file.audioHash
            ? duplicates::Alignment{{{{0, result.analysis->durationS}}}}
            : duplicates::align(sound.levelTrack, result.analysis->levelTrack);
    auto now = std::make_shared<SoundVersion>(sound);
    now->splitting = movedSplitting(sound.splitting, alignment);
    if (now->splitting != sound.splitting) {
        result =
            analyseInWorker({.path = path, .hashBytes = true, .splitting = now->splitting}, stop);
    }
    if (!result.analysis) {
        return result.analysis.failure();
    }
    now->edits = alignment.segments.empty() ? rendering::Fields() : sound.edits;
    now->whole.fields =
        withEdits(result.analysis->metadata.fields, now->edits, *sound.whole.fields);
    now->durationS = result.analysis->durationS;
    now->events = std::move(result.analysis->events);
    now->levelTrack = std::move(result.analysis->levelTrack);
    now->file = {.sound = sound.file.sound,
                 .sizeBytes = stamp->sizeBytes,
                 .modifiedNs = stamp->modifiedNs,
                 .fileHash = result.fileHash,
                 .audioHash = result.analysis->audioHash,
                 .changedNs = stamp->changedNs};
    return std::optional(ChangedSound{std::move(now), alignment});
}

} // namespace sonomorph::db
