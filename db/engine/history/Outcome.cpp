#include "db/engine/history/Outcome.h"

#include "db/store/facts/FactTables.h"
#include "db/store/facts/Holders.h"
#include "db/store/sounds/SoundTable.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>
#include <utility>

namespace sonomorph::db {
namespace {

/// The latest spelling in effect, or else the latest undone one: the label may still be in use.
std::optional<std::string> spellingAmong(std::span<const Entry> entries) {
    const FactChange* best = nullptr;
    for (const Entry& entry : entries) {
        const FactChange& change = entry.change;
        if (change.value &&
            (best == nullptr || (change.isInEffect == best->isInEffect ? isLater(change, *best)
                                                                       : change.isInEffect))) {
            best = &change;
        }
    }
    return best != nullptr ? best->value : std::nullopt;
}

} // namespace

void Outcome::noteChange(const FactChange& change) {
    if (isOfRecording(change.kind)) {
        noteRecording(change.recording);
    } else if (!tableOf(change.kind).table.empty()) {
        named_.emplace(change.kind, change.name);
    }
}

void Outcome::apply() {
    forEachSubject(database_, std::exchange(recordings_, {}), [this](const Subject& subject) {
        subject.sound ? noteSound(*subject.sound) : showUnplaced(subject);
    });
    for (const auto& [sound, hasLost] : std::exchange(sounds_, {})) {
        showSound(sound, hasLost);
    }
    showOfLibrary();
    // Last, so that each sound is indexed once, with the labels and categories up to date.
    for (const SoundId sound : std::exchange(reworded_, {})) {
        indexSound(database_, sound);
    }
}

void Outcome::showSound(SoundId sound, bool hasLost) {
    std::map<FactKind, std::vector<Fact>> shown;
    for (const FactTable& table : hasLost ? factTables() : std::span<const FactTable>()) {
        if (isOfRecording(table.kind)) {
            shown[table.kind];
        }
    }
    std::map<RecordingId, std::vector<Fact>> aside;
    for (const Entry& entry : Subject{sound}.entries(database_)) {
        std::vector<Fact>& facts = shown[entry.change.kind];
        if (entry.change.atS >= 0) {
            aside[entry.change.recording];
        }
        if (entry.holds()) {
            (entry.isPlaced ? facts : aside[entry.change.recording]).push_back(entry.fact());
        }
    }
    for (const auto& [kind, facts] : shown) {
        showKind(sound, kind, facts);
    }
    for (const auto& [recording, facts] : aside) {
        showAside(database_, recording, facts);
    }
}

void Outcome::showKind(SoundId sound, FactKind kind, std::span<const Fact> facts) {
    const std::vector<Fact> changed = showFacts(database_, sound, kind, facts);
    if (changed.empty()) {
        return;
    }
    changed_ += changed.size();
    if (kind == FactKind::Tag || kind == FactKind::Membership) {
        for (const Fact& fact : changed) {
            named_.emplace(kind == FactKind::Tag ? FactKind::TagName : FactKind::Collection,
                           fact.name);
        }
    }
    if (kind == FactKind::Tag || kind == FactKind::Metadata) {
        reworded_.insert(sound);
    }
    if (kind == FactKind::Metadata || kind == FactKind::Correction) {
        revision_.touch(sound);
    }
    if (kind == FactKind::Splitting || kind == FactKind::FixedEvent) {
        markOutdated(database_, sound);
        resplit_.insert(sound);
    }
}

void Outcome::showUnplaced(const Subject& subject) {
    std::map<RecordingId, std::vector<Fact>> aside;
    // Facts of purged or removed sounds are kept in case the audio returns, but are not listed.
    if (!holderOf(database_, subject.unplaced.front().home).value_or(Holder()).isRemoved) {
        for (const Entry& entry : subject.entries(database_)) {
            if (entry.holds()) {
                aside[entry.change.recording].push_back(entry.fact());
            }
        }
    }
    for (const Recording& recording : subject.unplaced) {
        showAside(database_, recording.id, aside[recording.id]);
    }
}

void Outcome::showOfLibrary() {
    bool hasOtherCategories = false;
    for (const auto& [kind, name] : std::exchange(named_, {})) {
        const std::vector<Entry> entries = Subject().entries(database_, {kind, name});
        const auto held = std::ranges::find_if(entries, &Entry::holds);
        const std::optional<std::string> value =
            held == entries.end() ? std::nullopt : held->change.value;
        if (isMark(kind)) {
            const bool isCollection = kind == FactKind::Collection;
            if (showLabel(database_, kind, name, spellingAmong(entries), isCollection && value) &&
                isCollection) {
                ++changed_;
            }
        } else if (showNamed(database_, kind, name, value)) {
            ++changed_;
            hasOtherCategories |= kind == FactKind::Category;
        }
    }
    if (hasOtherCategories) {
        indexCategories(revision_);
    }
}

} // namespace sonomorph::db
