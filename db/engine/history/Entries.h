#pragma once

#include "core/analysis/duplicates/Alignment.h"
#include "db/store/facts/HistoryTables.h"

#include <functional>
#include <map>

// Resolves the changes in the history into the current facts.

namespace sonomorph::db {

/// A change, with its position in a sound and whether it is still current.
struct Entry {
    FactChange change;
    bool isPlaced = true; ///< if false, the two below are in its own recording's time
    double atS = wholeSoundS;
    TimeSpan span;
    bool isLast = false;      ///< in effect, and the latest change to this fact in its recording
    bool isOverruled = false; ///< by a later change in another recording, or at another time

    bool isLive() const { return isLast && change.value; }
    bool holds() const { return isLive() && !isOverruled; }
    Fact fact() const;
};

/// Orders by clock, with ties broken by content, so that all libraries agree.
bool isLater(const FactChange& one, const FactChange& other);

/// Whether two entries are about the same thing, so that only the later can hold.
bool isSameFact(const Entry& one, const Entry& other);

/// Maps times in recordings to the audio that a sound holds now.
class Timeline {
public:
    /// Without a sound, only the changes of the library itself have a place.
    Timeline(Database& database, std::optional<SoundId> sound);

    Entry place(FactChange change);

    /// Places the changes and resolves which ones hold. Sorted by kind, name and time.
    std::vector<Entry> entriesOf(std::vector<FactChange> changes);

private:
    void moveToEvent(Entry& entry);

    Database& database_;
    std::optional<SoundId> sound_;
    std::uint64_t audioHash_ = unknownAudioHash;
    std::map<std::uint64_t, duplicates::Alignment> alignments_;
    std::optional<std::vector<TimeSpan>> parts_;
};

/// Recordings whose facts are resolved together: those placed on one sound, the unplaced ones with
/// the same audio and home, or the library itself.
struct Subject {
    std::optional<SoundId> sound;
    std::vector<Recording> unplaced; ///< if there is no sound

    std::vector<FactChange> changes(Database& database, const ChangeFilter& filter = {}) const;
    std::vector<Entry> entries(Database& database, const ChangeFilter& filter = {}) const;

    /// Of the sound, or where the recordings were last seen. Empty for the library.
    std::string path(Database& database) const;
};

Subject subjectOf(Database& database, RecordingId recording);

/// Visits each one once.
void forEachSubject(Database& database, std::span<const RecordingId> recordings,
                    const std::function<void(const Subject&)>& visit);

} // namespace sonomorph::db
