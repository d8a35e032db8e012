#pragma once

#include "db/engine/history/Outcome.h"

namespace sonomorph::db {

/// A step that is not stored yet.
Step newStep(Library& library, StepKind kind, std::string what = {});

/// One fact, with all that has been said about it.
struct FactSlot {
    std::optional<SoundId> sound;
    Entry fresh; ///< for a first word on it; its recording may be yet to make
    std::vector<Entry> entries;

    /// Whether it would be otherwise with this value, or without any.
    bool isNews(const std::optional<std::string>& value) const;

    /// The latest entry that is in effect; null if there is none.
    const Entry* last() const;
};

/// Adds the changes of one step to the history, within one write. A long step takes several.
class Editor {
public:
    /// The step is stored with its first change. The changes count as made at `clock`.
    Editor(Revision& revision, Step& step, std::int64_t clock)
        : database_(revision.database()), step_(step), clock_(clock), outcome_(revision) {}

    /// Of a part of a sound. None if it has no such part.
    std::optional<FactSlot> slotOf(SoundId sound, FactKind kind, const std::string& name,
                                   PartNumber part = wholePart);

    /// By the fact's time in a sound, or in a recording. Its value counts only for a fixed event.
    FactSlot slotOf(SoundId sound, const Fact& fact);
    FactSlot slotOf(const Recording& recording, const Fact& fact);

    /// Of the library itself.
    FactSlot slotOf(FactKind kind, const std::string& name);

    /// Gives a fact a value, or removes it, and returns whether that is news. A value that it has
    /// already is said again, so that it stays if the earlier step is undone.
    bool set(const FactSlot& slot, const std::optional<std::string>& value);

    /// Adds a change to the very fact and recording of `like`, later than all of `others`.
    void write(FactChange like, std::optional<std::string> value, std::span<const Entry> others);

    /// The same, but just earlier than `like`: for a value that has lost to it.
    void writeBefore(FactChange like, std::string value);

    /// The spelling that the library has for a tag or a collection, which gets this one if it is
    /// new. `kind` is `TagName` or `Collection`.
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
