#include "db/engine/history/Entries.h"

#include "core/base/text/Numbers.h"
#include "db/engine/history/MovedSpans.h"
#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/facts/Holders.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace sonomorph::db {
namespace {

constexpr double sameTimeS = 5e-5;

/// Entries of unplaced recordings are comparable only if their audio is the same.
auto groupOf(const Entry& entry) {
    return std::tuple(entry.change.kind, std::string_view(entry.change.name), entry.isPlaced,
                      entry.isPlaced ? 0 : entry.change.audioHash);
}

/// `group` is sorted by time in the sound, then by clock.
bool isOverruledIn(std::span<const Entry> group, std::size_t place) {
    const Entry& entry = group[place];
    const auto isInReach = [&](const Entry& other) {
        return entry.change.kind == FactKind::FixedEvent ||
               std::abs(other.atS - entry.atS) < sameTimeS || entry.span.contains(other.atS);
    };
    const auto overrules = [&](const Entry& other, bool winsTie) {
        return other.isLast && isSameFact(entry, other) &&
               (winsTie ? !isLater(entry.change, other.change)
                        : isLater(other.change, entry.change));
    };
    for (std::size_t next = place + 1; next < group.size() && isInReach(group[next]); ++next) {
        if (overrules(group[next], true)) {
            return true;
        }
    }
    for (std::size_t next = place; next > 0 && isInReach(group[next - 1]); --next) {
        if (overrules(group[next - 1], false)) {
            return true;
        }
    }
    return false;
}

void markLast(std::vector<Entry>& entries) {
    std::map<std::tuple<RecordingId, FactKind, std::string_view, double>, Entry*> last;
    for (Entry& entry : entries) {
        const FactChange& change = entry.change;
        if (change.isInEffect) {
            Entry*& known = last[{change.recording, change.kind, change.name, change.atS}];
            known = known == nullptr || isLater(change, known->change) ? &entry : known;
        }
    }
    for (const auto& [key, entry] : last) {
        entry->isLast = true;
    }
}

bool isRenamed(const FactChange& change) {
    return change.isOfRename && change.value && isOfRecording(change.kind);
}

/// Whether the label that a rename has taken away would hold without that rename.
bool wouldHold(const FactChange& removal, std::span<const FactChange> byClock) {
    bool holds = false;
    for (const FactChange& other : byClock) {
        if (other.isInEffect && (other.value || !other.isOfRename) &&
            std::tie(other.kind, other.name) == std::tie(removal.kind, removal.name) &&
            std::abs(other.atS - removal.atS) < sameTimeS) {
            // A label that is added again after the rename is a new fact.
            if (other.clock > removal.clock) {
                return holds && other.value;
            }
            holds = other.value.has_value();
        }
    }
    return holds;
}

/// A renamed label holds only as long as the original would: the original's step may be undone
/// later, or a colleague may remove it without knowing of the rename.
void cancelBaselessRenames(std::vector<FactChange>& changes) {
    std::ranges::sort(changes, {}, &FactChange::clock);
    for (FactChange& change : changes) {
        if (!isRenamed(change)) {
            continue;
        }
        const auto removal = std::ranges::find_if(changes, [&change](const FactChange& other) {
            return !other.value &&
                   std::tie(other.step, other.recording, other.kind, other.atS) ==
                       std::tie(change.step, change.recording, change.kind, change.atS);
        });
        change.isInEffect =
            change.isInEffect && (removal == changes.end() || wouldHold(*removal, changes));
    }
}

} // namespace

Fact Entry::fact() const {
    return {change.kind, change.name,
            change.kind == FactKind::FixedEvent ? text::formatFixed(span.endS, 4)
                                                : change.value.value_or(""),
            atS};
}

bool isLater(const FactChange& one, const FactChange& other) {
    return std::tie(one.clock, one.value, one.atS) > std::tie(other.clock, other.value, other.atS);
}

bool isSameFact(const Entry& one, const Entry& other) {
    if (groupOf(one) != groupOf(other)) {
        return false;
    }
    if (std::abs(one.atS - other.atS) < sameTimeS) {
        return true;
    }
    if (one.change.kind == FactKind::FixedEvent) {
        return one.change.value && other.change.value && overlapS(one.span, other.span) > sameTimeS;
    }
    // One step may refer to two times in an event that is yet to be split; both count.
    const bool isOneBreath =
        one.change.step == other.change.step && one.change.recording == other.change.recording;
    return !isOneBreath && one.span.contains(other.atS) && other.span.contains(one.atS);
}

Timeline::Timeline(Database& database, std::optional<SoundId> sound)
    : database_(database), sound_(sound), audioHash_(audioHashOf(database, sound)) {}

Entry Timeline::place(FactChange change) {
    Entry entry{{}, sound_ || change.recording == libraryItself, change.atS, change.span};
    entry.change = std::move(change);
    const std::uint64_t audioHash = entry.change.audioHash;
    if (!sound_ || entry.atS < 0 || mayBeSameAudio(audioHash, audioHash_)) {
        return entry;
    }
    const auto [known, isNew] = alignments_.try_emplace(audioHash);
    if (isNew) {
        known->second =
            readAlignment(database_, audioHash, audioHash_).value_or(duplicates::Alignment());
    }
    const std::optional<duplicates::Segment> kept = keptOf(known->second, entry.span);
    entry.isPlaced = kept.has_value();
    if (kept) {
        entry.span = {roundedTime(std::max(kept->span.startS + kept->shiftS, 0.0)),
                      roundedTime(kept->span.endS + kept->shiftS)};
        entry.atS = entry.change.kind == FactKind::FixedEvent
                        ? entry.span.startS
                        : roundedTime(entry.atS + kept->shiftS);
    }
    if (kept && entry.change.kind != FactKind::FixedEvent) {
        moveToEvent(entry);
    }
    return entry;
}

/// Snaps an entry to its event, which the new analysis may have shifted or dropped.
void Timeline::moveToEvent(Entry& entry) {
    if (!parts_) {
        parts_ = readPartSpans(database_, *sound_);
    }
    if (parts_->empty()) {
        return; // it has no analysis yet, as after a recovery
    }
    const bool isLone = parts_->size() == 1;
    const std::optional<std::size_t> event =
        eventAt(std::span(*parts_).subspan(parts_->size() > 1 ? 1 : 0), entry.span);
    if (!event) {
        entry = {entry.change, false, entry.change.atS, entry.change.span};
    } else if (isLone) {
        entry.atS = std::clamp(entry.atS, entry.span.startS, entry.span.endS);
    } else if (const auto number = static_cast<PartNumber>(*event + 1);
               !entry.span.contains(entry.atS) || partAt(database_, *sound_, entry.atS) != number) {
        entry.atS = timeNaming(database_, *sound_, number).value();
        entry.span = (*parts_)[number];
    }
}

std::vector<Entry> Timeline::entriesOf(std::vector<FactChange> changes) {
    std::vector<Entry> entries;
    entries.reserve(changes.size());
    for (FactChange& change : changes) {
        entries.push_back(place(std::move(change)));
    }
    std::ranges::sort(entries, [](const Entry& one, const Entry& other) {
        const auto order =
            std::pair(groupOf(one), one.atS) <=> std::pair(groupOf(other), other.atS);
        return std::is_neq(order) ? std::is_lt(order) : isLater(other.change, one.change);
    });
    markLast(entries);
    for (auto first = entries.begin(); first != entries.end();) {
        const auto end = std::find_if(first, entries.end(), [&](const Entry& entry) {
            return groupOf(entry) != groupOf(*first);
        });
        const std::span<Entry> group(first, end);
        for (std::size_t place = 0; place < group.size(); ++place) {
            group[place].isOverruled = group[place].isLast && isOverruledIn(group, place);
        }
        first = end;
    }
    return entries;
}

std::vector<FactChange> Subject::changes(Database& database, const ChangeFilter& filter) const {
    const auto read = [&](const ChangeFilter& wanted) {
        if (unplaced.empty()) {
            return sound ? changesOf(database, *sound, wanted)
                         : changesOf(database, libraryItself, wanted);
        }
        std::vector<FactChange> all;
        for (const Recording& recording : unplaced) {
            std::ranges::move(changesOf(database, recording.id, wanted), std::back_inserter(all));
        }
        return all;
    };
    std::vector<FactChange> all = read(filter);
    if (std::ranges::any_of(all, isRenamed)) {
        all = filter.name ? read({filter.kind}) : all;
        cancelBaselessRenames(all);
        std::erase_if(all, [&filter](const FactChange& change) {
            return filter.name && change.name != *filter.name;
        });
    }
    return all;
}

std::vector<Entry> Subject::entries(Database& database, const ChangeFilter& filter) const {
    return Timeline(database, sound).entriesOf(changes(database, filter));
}

std::string Subject::path(Database& database) const {
    return unplaced.empty() ? holderOf(database, sound).value_or(Holder()).path
                            : unplaced.front().path;
}

Subject subjectOf(Database& database, RecordingId recording) {
    if (recording == libraryItself) {
        return {};
    }
    const Recording own = readRecording(database, recording);
    if (own.sound) {
        return {own.sound};
    }
    std::vector<Recording> alike = own.home ? recordingsAround(database, *own.home)
                                            : homelessRecordings(database, own.audioHash);
    std::erase_if(alike, [&](const Recording& other) {
        return other.sound || other.audioHash != own.audioHash;
    });
    return {std::nullopt, std::move(alike)};
}

void forEachSubject(Database& database, std::span<const RecordingId> recordings,
                    const std::function<void(const Subject&)>& visit) {
    std::set<SoundId> sounds;
    std::set<RecordingId> seen;
    for (const RecordingId recording : recordings) {
        if (!seen.insert(recording).second) {
            continue;
        }
        const Subject subject = subjectOf(database, recording);
        for (const Recording& other : subject.unplaced) {
            seen.insert(other.id);
        }
        if (!subject.sound || sounds.insert(*subject.sound).second) {
            visit(subject);
        }
    }
}

} // namespace sonomorph::db
