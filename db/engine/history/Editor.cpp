#include "db/engine/history/Editor.h"

#include "core/base/text/Numbers.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/facts/FactTables.h"
#include "db/store/facts/Holders.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

FactChange changeFor(const Fact& fact, TimeSpan span) {
    const double atS = roundedTime(fact.atS);
    if (fact.kind == FactKind::FixedEvent) {
        span = {atS, roundedTime(text::parseNumber(fact.value).value())};
    }
    return {.kind = fact.kind, .name = fact.name, .atS = atS, .span = span, .value = fact.value};
}

} // namespace

Step newStep(Library& library, StepKind kind, std::string what) {
    return {{}, randomNumber(library.database()), nowUs(), kind, library.origin(), std::move(what)};
}

bool FactSlot::isNews(const std::optional<std::string>& value) const {
    const auto differs = [&](const Entry& entry) {
        if (!entry.holds() || !value) {
            return entry.holds();
        }
        return fresh.change.kind == FactKind::FixedEvent
                   ? entry.span != fresh.span
                   : !isMark(fresh.change.kind) && entry.change.value != value;
    };
    return std::ranges::any_of(entries, differs) ||
           (value && std::ranges::none_of(entries, &Entry::holds));
}

const Entry* FactSlot::last() const {
    const Entry* found = nullptr;
    for (const Entry& entry : entries) {
        found = entry.isLast && (found == nullptr || isLater(entry.change, found->change)) ? &entry
                                                                                           : found;
    }
    return found;
}

std::optional<FactSlot> Editor::slotOf(SoundId sound, FactKind kind, const std::string& name,
                                       PartNumber part) {
    const std::optional<double> atS =
        part == wholePart ? wholeSoundS : timeNaming(database_, sound, part);
    if (!atS) {
        return std::nullopt;
    }
    FactSlot slot =
        slotIn({sound}, changeFor({kind, name, "", *atS}, spanNamedBy(database_, sound, *atS)));
    // Facts about an event that no longer exists apply to the whole sound, except corrections.
    const PartNumber number = *atS < 0 ? wholePart : part;
    std::erase_if(slot.entries, [&](const Entry& entry) {
        if (!entry.isPlaced || entry.atS < 0) {
            return !entry.isPlaced || number != wholePart;
        }
        return partAt(database_, sound, entry.atS) != number ||
               (number == wholePart && kind == FactKind::Correction);
    });
    return slot;
}

FactSlot Editor::slotOf(SoundId sound, const Fact& fact) {
    FactSlot slot = slotIn({sound}, changeFor(fact, spanNamedBy(database_, sound, fact.atS)));
    std::erase_if(slot.entries, [&](const Entry& entry) {
        slot.fresh.change.recording = entry.change.recording;
        return !isSameFact(entry, slot.fresh);
    });
    slot.fresh.change.recording = libraryItself;
    return slot;
}

FactSlot Editor::slotOf(const Recording& recording, const Fact& fact) {
    FactChange fresh = changeFor(fact, {fact.atS, fact.atS});
    fresh.recording = recording.id;
    fresh.audioHash = recording.audioHash;
    for (const FactChange& known : changesOf(database_, recording.id, {fact.kind, fact.name})) {
        fresh.span =
            known.atS == fresh.atS && fact.kind != FactKind::FixedEvent ? known.span : fresh.span;
    }
    FactSlot slot = slotIn(subjectOf(database_, recording.id), std::move(fresh));
    std::erase_if(slot.entries, [&](const Entry& entry) { return !isSameFact(entry, slot.fresh); });
    return slot;
}

FactSlot Editor::slotOf(FactKind kind, const std::string& name) {
    return slotIn({}, {.kind = kind, .name = name});
}

FactSlot Editor::slotIn(const Subject& subject, FactChange fresh) {
    fresh.step = step_.id;
    Timeline timeline(database_, subject.sound);
    std::vector<Entry> entries =
        timeline.entriesOf(subject.changes(database_, {fresh.kind, fresh.name}));
    return {subject.sound, timeline.place(std::move(fresh)), std::move(entries)};
}

// A change goes to the recording that has the fact, so that it applies wherever that is placed.
bool Editor::set(const FactSlot& slot, const std::optional<std::string>& value) {
    const bool isNews = slot.isNews(value);
    const bool moves = slot.fresh.change.kind == FactKind::FixedEvent && isNews;
    bool isSaid = false;
    for (const Entry& entry : slot.entries) {
        if (entry.holds() && value && !moves) {
            write(entry.change, isNews ? value : entry.change.value, slot.entries);
            isSaid = true;
        } else if (entry.isLive() && isNews && (!value || moves)) {
            write(entry.change, std::nullopt, slot.entries);
        }
    }
    if (value && !isSaid) {
        FactChange fresh = slot.fresh.change;
        if (slot.sound && fresh.recording == libraryItself) {
            fresh.recording = ownRecordingOf(*slot.sound);
        }
        write(std::move(fresh), value, slot.entries);
    }
    return isNews;
}

void Editor::write(FactChange like, std::optional<std::string> value,
                   std::span<const Entry> others) {
    like.clock = clock_;
    for (const Entry& other : others) {
        like.clock = std::max(like.clock, other.change.clock + 1);
    }
    like.value = std::move(value);
    store(std::move(like));
}

void Editor::writeBefore(FactChange like, std::string value) {
    like.clock = std::min(clock_, like.clock - 1);
    like.value = std::move(value);
    store(std::move(like));
}

std::string Editor::spell(FactKind kind, const std::string& name) {
    const std::string key = labelKeyOf(name);
    const auto [known, isNew] = spellings_.try_emplace({kind, key});
    if (isNew) {
        const std::optional<std::string> shown = shownLabel(database_, kind, key);
        known->second = shown.value_or(name);
        const FactSlot slot = slotOf(kind, key);
        if (!shown || slot.isNews(known->second)) {
            write(slot.fresh.change, known->second, slot.entries);
        }
    }
    return known->second;
}

Outcome& Editor::flush() {
    outcome_.apply();
    spellings_.clear();
    return outcome_;
}

RecordingId Editor::ownRecordingOf(SoundId sound) {
    const Holder holder = holderOf(database_, sound).value();
    for (const Recording& recording : recordingsAround(database_, sound)) {
        if (recording.home == recording.sound && recording.audioHash == holder.audioHash) {
            return recording.id;
        }
    }
    Recording recording{{}, randomNumber(database_), holder.audioHash, holder.path, sound, sound};
    insertRecording(database_, recording);
    return recording.id;
}

void Editor::store(FactChange change) {
    if (step_.id == StepId{}) {
        writeStep(database_, step_);
    }
    change.step = step_.id;
    writeChange(database_, change);
    outcome_.noteChange(change);
}

} // namespace sonomorph::db
