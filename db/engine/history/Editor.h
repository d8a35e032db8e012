#pragma once

#include "db/engine/history/Outcome.h"

namespace sonomorph::db {

/// A step that is not stored yet.
Step newStep(Library& library, StepKind kind, std::string what = {});

/// One fact, with all its entries in the history.
struct FactSlot {
    std::optional<SoundId> sound;
    Entry fresh; ///< the template for a new entry; its recording may not exist yet
    std::vector<Entry> entries;

    /// Whether setting this value, or removing the fact for none, would change anything.
    bool isNews(const std::optional<std::string>& value) const;

    /// The latest entry that is in effect; null if there is none.
    const Entry* last() const;
};

/// Adds one step's changes to the history, within one transaction. A long step uses several.
class Editor {
public:
    /// The step is stored with its first change. `clock` is the changes' timestamp.
    Editor(Revision& revision, Step& step, std::int64_t clock)
        : database_(revision.database()), step_(step), clock_(clock), outcome_(revision) {}

    /// The slot of a fact about a part of a sound; none if there is no such part.
    std::optional<FactSlot> slotOf(SoundId sound, FactKind kind, const std::string& name,
                                   PartNumber part = wholePart);

    /// By the fact's time in a sound, or in a recording. Its value counts only for a fixed event.
    FactSlot slotOf(SoundId sound, const Fact& fact);
    FactSlot slotOf(const Recording& recording, const Fact& fact);

    /// The slot of a fact about the library itself.
    FactSlot slotOf(FactKind kind, const std::string& name);

    /// Sets or removes a fact, and returns whether that changed it. An unchanged value is still
    /// recorded, so that it survives an undo of the earlier step.
    bool set(const FactSlot& slot, const std::optional<std::string>& value);

    /// Adds a change to the same fact and recording as `like`, timestamped after all `others`.
    void write(FactChange like, std::optional<std::string> value, std::span<const Entry> others);

    /// The same, but timestamped just before `like`: records a value that lost to it.
    void writeBefore(FactChange like, std::string value);

    /// The library's spelling of a tag or collection; a new one is stored as spelt in `name`.
    /// `kind` is `TagName` or `Collection`.
    std::string spell(FactKind kind, const std::string& name);

    /// Brings the tables up to date.
    Outcome& flush();
    Outcome& outcome() { return outcome_; }

private:
    FactSlot slotIn(const Subject& subject, FactChange fresh);
    RecordingId ownRecordingOf(SoundId sound);
    void store(FactChange change);

    Database& database_;
    Step& step_;
    std::int64_t clock_;
    Outcome outcome_;
    std::map<std::pair<FactKind, std::string>, std::string> spellings_;
};

} // namespace sonomorph::db
