#include "db/engine/exchange/ImportWriter.h"

#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/history/Placement.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

bool statesRow(const Entry& entry, const StagedFact& row) {
    if (row.fact.kind == FactKind::FixedEvent) {
        return entry.change.value == row.fact.value && entry.change.atS == row.fact.atS;
    }
    return entry.change.value && (isMark(row.fact.kind) || entry.change.value == row.fact.value);
}

} // namespace

void ImportWriter::add(const StagedFact& row) {
    if (row.sound && !isInLibrary(database_, *row.sound)) {
        return;
    }
    const FactSlot slot = slotFor(row);
    std::optional<std::string> value = row.isRemoval ? std::nullopt : std::optional(row.fact.value);
    if (!slot.isNews(value)) {
        return;
    }
    const Entry* last = slot.last();
    const StatedFact stated{row.fact, row.isRemoval};
    const StatedFact known{last != nullptr ? last->fact() : row.fact,
                           last == nullptr || !last->change.value};
    if (!overwrites_ && isOutdated(row, slot)) {
        ++done_.outdated;
        report(slot, stated, known);
        if (value && last != nullptr && row.fact.kind != FactKind::FixedEvent &&
            std::ranges::none_of(slot.entries,
                                 [&](const Entry& entry) { return statesRow(entry, row); })) {
            editor_.writeBefore(last->change, *value);
            hasWritten_ = true;
        }
        return;
    }
    if (!known.isRemoval && last->change.step != step_.id) {
        ++done_.replaced;
        report(slot, known, stated);
    }
    if (row.fact.kind == FactKind::Tag || row.fact.kind == FactKind::Membership) {
        value =
            editor_.spell(row.fact.kind == FactKind::Tag ? FactKind::TagName : FactKind::Collection,
                          row.fact.value);
    }
    editor_.set(slot, value);
    hasWritten_ = true;
    ++done_.applied.changed;
    done_.setAside += slot.fresh.isPlaced ? 0U : 1U;
}

void ImportWriter::finish() {
    if (hasWritten_) {
        std::ranges::copy(editor_.flush().applied().resplit,
                          std::back_inserter(done_.applied.resplit));
        done_.applied.step = step_.id;
        revision_.commit();
    }
}

FactSlot ImportWriter::slotFor(const StagedFact& row) {
    if (!isOfRecording(row.fact.kind)) {
        return editor_.slotOf(row.fact.kind, row.fact.name);
    }
    return row.sound && mayBeSameAudio(row.audioHash, audioHashOf(database_, row.sound))
               ? editor_.slotOf(*row.sound, row.fact)
               : editor_.slotOf(recordingFor(row), row.fact);
}

/// Finds or creates the recording for audio that no file holds unedited.
Recording ImportWriter::recordingFor(const StagedFact& row) {
    for (const Recording& recording :
         row.sound ? recordingsAround(database_, *row.sound) : std::vector<Recording>()) {
        if (recording.audioHash == row.audioHash) {
            return recording;
        }
    }
    if (std::optional<Recording> known = firstRecordingOf(database_, row.audioHash)) {
        return std::move(*known);
    }
    const std::optional<Holder> home = holderOf(database_, row.sound);
    Recording recording{{},
                        randomNumber(database_),
                        row.audioHash,
                        home ? home->path : audioHashText(row.audioHash),
                        row.sound};
    insertRecording(database_, recording);
    Placement(revision_, editor_.outcome()).place(recording);
    return readRecording(database_, recording.id);
}

// A row is outdated if the fact changed after the table was saved. Copying an old table renews its
// date, so an exported row (one with a hash) also is if the user has since replaced its value.
bool ImportWriter::isOutdated(const StagedFact& row, const FactSlot& slot) {
    constexpr std::int64_t fileClockLagUs = 10'000;
    const Entry* last = slot.last();
    if (last != nullptr && last->change.step == step_.id) {
        return false;
    }
    if (last != nullptr && last->change.clock > savedUs_ + fileClockLagUs) {
        return true;
    }
    const auto stepOf = [this](const Entry& entry) {
        return readStep(database_, entry.change.step).value();
    };
    if (row.audioHash == unknownAudioHash || row.isRemoval ||
        (last != nullptr && stepOf(*last).kind == StepKind::Import)) {
        return false;
    }
    return std::ranges::any_of(slot.entries, [&](const Entry& entry) {
        return statesRow(entry, row) &&
               (entry.change.isInEffect ||
                (stepOf(entry).kind == StepKind::Ordinary && !stepOf(entry).via));
    });
}

void ImportWriter::report(const FactSlot& slot, StatedFact lost, StatedFact kept) {
    if (done_.conflicts.size() < AnnotationImport::mostNamed) {
        done_.conflicts.push_back(
            {Subject{slot.sound}.path(database_), std::move(lost), std::move(kept)});
    }
}

} // namespace sonomorph::db
