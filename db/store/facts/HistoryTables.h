#pragma once

#include "db/store/facts/HistoryRows.h"
#include "db/store/sql/Database.h"

// Every read here verifies the row's checksum, and throws `DamagedLibrary` on a mismatch.

namespace sonomorph::db {

std::int64_t nowUs();

// Steps.

/// Inserts a step without an id and assigns one; otherwise updates its `what` and `via`.
void writeStep(Database& database, Step& step);
std::optional<Step> readStep(Database& database, StepId id);
std::optional<Step> readStepByUid(Database& database, std::int64_t uid);

/// Newest first, with merged steps after their merge. Leaves out `StepKind::Earlier`.
std::vector<Step> readSteps(Database& database, std::optional<std::size_t> limit);

std::vector<Step> stepsBroughtBy(Database& database, StepId merge);

/// The last that was taken in this library and can be undone, or the last undo that still holds.
std::optional<StepId> lastStepInEffect(Database& database);
std::optional<StepId> lastUndoInEffect(Database& database);

/// When a step was last undone or redone; 0 if never.
std::int64_t lastUndoOrRedoUs(Database& database, std::int64_t uid);

/// Recomputes `isInEffect` for one step, or for all. Returns the steps for which it changed.
std::vector<StepId> updateEffects(Database& database, std::optional<StepId> only = std::nullopt);

// Recordings.

void insertRecording(Database& database, Recording& recording);

/// Stores its path, its home and its sound.
void updateRecording(Database& database, const Recording& recording);
Recording readRecording(Database& database, RecordingId id);
std::optional<Recording> readRecordingByUid(Database& database, std::uint64_t audioHash,
                                            std::int64_t uid);

/// The recordings whose `home` or `sound` is this sound.
std::vector<Recording> recordingsAround(Database& database, SoundId sound);

std::optional<Recording> firstRecordingOf(Database& database, std::uint64_t audioHash);

/// Those of that audio that have neither a home nor a sound.
std::vector<Recording> homelessRecordings(Database& database, std::uint64_t audioHash);

/// The recordings that are not placed on their home, or whose home is missing.
std::vector<Recording> strayRecordings(Database& database);

std::vector<SoundId> soundsWithRecordings(Database& database);

// Changes.

/// Upsert: replaces any change that the same step has made to that fact.
void writeChange(Database& database, const FactChange& change);

/// False if the history has it already.
bool addChange(Database& database, const FactChange& change);

/// Narrows the changes that are read to one kind, or to one name of it.
struct ChangeFilter {
    std::optional<FactKind> kind;
    std::optional<std::string> name;
};

/// The changes of all recordings that are placed on a sound.
std::vector<FactChange> changesOf(Database& database, SoundId sound,
                                  const ChangeFilter& filter = {});

/// Of one recording, or of `libraryItself`.
std::vector<FactChange> changesOf(Database& database, RecordingId recording,
                                  const ChangeFilter& filter = {});

std::vector<FactChange> changesOf(Database& database, StepId step);

/// The recordings that have any change of that kind and name.
std::vector<RecordingId> recordingsWith(Database& database, FactKind kind, std::string_view name);

/// Up to `limit` of the recordings that a step changes.
std::vector<RecordingId> recordingsIn(Database& database, StepId step, std::size_t limit);

// The whole history.

/// Queries for each table, whose first column is the number that it is ordered by.
extern const std::string_view selectSteps;
extern const std::string_view selectRecordings;
extern const std::string_view selectChanges;
Step stepFrom(const Database& database, const Rows& row);
Recording recordingFrom(const Database& database, const Rows& row);
FactChange changeFrom(const Database& database, const Rows& row);

/// How many rows the three tables should have.
std::optional<std::size_t> historyRowCount(Database& database);

/// Reads every row, and throws if one is damaged or missing.
void checkHistory(Database& database);

} // namespace sonomorph::db
