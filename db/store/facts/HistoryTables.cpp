#include "db/store/facts/HistoryTables.h"

#include "db/store/facts/FactTables.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <xxhash.h>

namespace sonomorph::db {

constexpr std::string_view selectSteps = "SELECT id, uid, time_us, kind, origin, what, target_uid,"
                                         " via_id, in_effect, checksum FROM step";
constexpr std::string_view selectRecordings =
    "SELECT id, uid, audio_hash, path, home_id, sound_id, checksum FROM recording";
constexpr std::string_view selectChanges = "SELECT recording_id, kind, name, at_s, step_id, clock,"
                                           " start_s, end_s, value, checksum, 1, 0, 0 FROM change";

namespace {

constexpr std::array<std::string_view, 8> stepKindNames{"edit", "rename", "import", "undo",
                                                        "redo", "merge",  "local",  "earlier"};

constexpr std::string_view selectJoinedChanges =
    "SELECT recording_id, change.kind, name, at_s, step_id, clock, start_s, end_s, value,"
    " change.checksum, in_effect, audio_hash, step.kind = 'rename' FROM ";

/// XXH3, chained over the values. Its last byte is never 0, so zeroing the end of a row breaks it.
template <class... Values>
std::int32_t checksumOf(const Values&... values) {
    std::uint64_t hash = 0;
    const auto add = [&hash](const auto& value) {
        if constexpr (requires { value.data(); }) {
            hash = XXH3_64bits_withSeed(value.data(), value.size(), hash);
        } else {
            hash = XXH3_64bits_withSeed(&value, sizeof value, hash);
        }
    };
    (add(values), ...);
    return static_cast<std::int32_t>(hash | 1U);
}

std::string_view kindNameOf(const Step& step) {
    return stepKindNames[static_cast<std::size_t>(step.kind)];
}

std::int32_t rowChecksum(const Step& step) {
    return checksumOf(step.id, step.uid, step.timeUs, kindNameOf(step), step.origin, step.what,
                      step.targetUid.value_or(0), step.via.value_or(StepId{}));
}

std::int32_t rowChecksum(const Recording& recording) {
    return checksumOf(recording.id, recording.uid, recording.audioHash);
}

// Adding 0 turns -0 into the 0 that SQLite stores.
std::int32_t rowChecksum(const FactChange& change) {
    return checksumOf(change.recording, tableOf(change.kind).kindName, change.name,
                      change.atS + 0.0, change.step, change.clock, change.span.startS + 0.0,
                      change.span.endS + 0.0, change.value.has_value(), change.value.value_or(""));
}

template <class Row>
Row checked(const Database& database, Row row, std::int64_t checksum) {
    if (rowChecksum(row) != checksum) {
        database.throwDamaged();
    }
    return row;
}

template <class From, class... Values>
auto readAll(Database& database, From from, std::string_view select, std::string_view rest,
             const Values&... values) {
    std::vector<std::invoke_result_t<From, Database&, Rows&>> all;
    for (Rows rows = database.query(std::string(select).append(rest), values...); rows.next();) {
        all.push_back(from(database, rows));
    }
    return all;
}

template <class Row>
std::optional<Row> firstOf(std::vector<Row> rows) {
    return rows.empty() ? std::nullopt : std::optional(std::move(rows.front()));
}

std::vector<FactChange> filteredChanges(Database& database, std::string from, std::int64_t id,
                                        const ChangeFilter& filter) {
    from += filter.kind ? " AND change.kind = ?2" : " AND ?2 IS NULL";
    from += filter.name ? " AND name = ?3" : " AND ?3 IS NULL";
    return readAll(database, changeFrom, selectJoinedChanges, from, id,
                   filter.kind ? std::optional(tableOf(*filter.kind).kindName) : std::nullopt,
                   filter.name);
}

void countHistoryRow(Database& database) {
    database.run("UPDATE state SET history_rows = history_rows + 1");
}

bool runWithChange(Database& database, std::string_view sql, const FactChange& change) {
    return database.run(sql, change.recording, tableOf(change.kind).kindName, change.name,
                        change.atS, change.step, change.clock, change.span.startS, change.span.endS,
                        change.value, rowChecksum(change)) > 0;
}

} // namespace

std::int64_t nowUs() {
    return std::chrono::duration_cast<std::chrono::microseconds>(
               std::chrono::system_clock::now().time_since_epoch())
        .count();
}

void writeStep(Database& database, Step& step) {
    if (step.id == StepId{}) {
        step.id = *database.integer<StepId>("SELECT coalesce(max(id), 0) + 1 FROM step");
        countHistoryRow(database);
    }
    database.run("INSERT INTO step VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)"
                 " ON CONFLICT (id) DO UPDATE SET what = ?6, via_id = ?8, checksum = ?10",
                 step.id, step.uid, step.timeUs, kindNameOf(step), step.origin, step.what,
                 step.targetUid, step.via, step.isInEffect, rowChecksum(step));
}

std::optional<Step> readStep(Database& database, StepId id) {
    return firstOf(readAll(database, stepFrom, selectSteps, " WHERE id = ?", id));
}

std::optional<Step> readStepByUid(Database& database, std::int64_t uid) {
    return firstOf(readAll(database, stepFrom, selectSteps, " WHERE uid = ?", uid));
}

std::vector<Step> readSteps(Database& database, std::optional<std::size_t> limit) {
    return readAll(database, stepFrom, selectSteps,
                   " WHERE kind <> 'earlier' ORDER BY coalesce(via_id, id) DESC, via_id NOT NULL,"
                   " time_us DESC LIMIT coalesce(?, -1)",
                   limit);
}

std::vector<Step> stepsBroughtBy(Database& database, StepId merge) {
    return readAll(database, stepFrom, selectSteps, " WHERE via_id = ?", merge);
}

std::optional<StepId> lastStepInEffect(Database& database) {
    return database.integer<StepId>(
        "SELECT id FROM step WHERE in_effect AND via_id IS NULL AND target_uid IS NULL"
        " AND kind <> 'earlier' ORDER BY id DESC");
}

std::optional<StepId> lastUndoInEffect(Database& database) {
    return database.integer<StepId>(
        "SELECT undo.id FROM step AS undo CROSS JOIN step ON step.uid = undo.target_uid"
        " WHERE undo.kind = 'undo' AND undo.via_id IS NULL AND NOT step.in_effect"
        " ORDER BY undo.id DESC");
}

std::int64_t lastUndoOrRedoUs(Database& database, std::int64_t uid) {
    return database.integer("SELECT max(time_us) FROM step WHERE target_uid = ?", uid).value_or(0);
}

// Merges are updated first, since the steps that they brought, undos included, depend on them.
std::vector<StepId> updateEffects(Database& database, std::optional<StepId> only) {
    const auto isMerged = [](const std::string& row) {
        return "(" + row + ".via_id IS NULL OR coalesce((SELECT in_effect FROM step AS merge" +
               " WHERE merge.id = " + row + ".via_id), 1))";
    };
    const std::string update =
        "UPDATE step SET in_effect = NOT in_effect WHERE " +
        std::string(only ? "id = ?1" : "?1 IS NULL") +
        " AND (kind = 'merge') = ?2 AND in_effect <> (" + isMerged("step") +
        " AND coalesce((SELECT kind = 'redo' FROM step AS mark WHERE mark.target_uid = step.uid"
        " AND " +
        isMerged("mark") + " ORDER BY time_us DESC, uid DESC), 1)) RETURNING id";
    std::vector<StepId> changed = database.column<StepId>(update, only, true);
    std::ranges::copy(database.column<StepId>(update, only, false), std::back_inserter(changed));
    return changed;
}

void insertRecording(Database& database, Recording& recording) {
    recording.id = *database.integer<RecordingId>("SELECT coalesce(max(id), 0) + 1 FROM recording");
    database.run("INSERT INTO recording VALUES (?, ?, ?, ?, ?, ?, ?)", recording.id, recording.uid,
                 recording.audioHash, recording.path, recording.home, recording.sound,
                 rowChecksum(recording));
    countHistoryRow(database);
}

void updateRecording(Database& database, const Recording& recording) {
    database.run("UPDATE recording SET path = ?, home_id = ?, sound_id = ? WHERE id = ?",
                 recording.path, recording.home, recording.sound, recording.id);
}

Recording readRecording(Database& database, RecordingId id) {
    std::optional<Recording> recording =
        firstOf(readAll(database, recordingFrom, selectRecordings, " WHERE id = ?", id));
    if (!recording) {
        database.throwDamaged();
    }
    return std::move(*recording);
}

std::optional<Recording> readRecordingByUid(Database& database, std::uint64_t audioHash,
                                            std::int64_t uid) {
    return firstOf(readAll(database, recordingFrom, selectRecordings,
                           " WHERE audio_hash = ? AND uid = ?", audioHash, uid));
}

std::vector<Recording> recordingsAround(Database& database, SoundId sound) {
    return readAll(database, recordingFrom, selectRecordings,
                   " WHERE home_id = ?1 OR sound_id = ?1", sound);
}

std::optional<Recording> firstRecordingOf(Database& database, std::uint64_t audioHash) {
    return firstOf(readAll(database, recordingFrom, selectRecordings,
                           " WHERE audio_hash = ? LIMIT 1", audioHash));
}

std::vector<Recording> homelessRecordings(Database& database, std::uint64_t audioHash) {
    return readAll(database, recordingFrom, selectRecordings,
                   " WHERE audio_hash = ? AND +home_id IS NULL AND +sound_id IS NULL", audioHash);
}

std::vector<Recording> strayRecordings(Database& database) {
    return readAll(database, recordingFrom, selectRecordings,
                   " WHERE (sound_id = home_id) IS NOT 1"
                   " OR (SELECT presence FROM sound WHERE sound.id = home_id) = 'missing'");
}

std::vector<SoundId> soundsWithRecordings(Database& database) {
    return database.column<SoundId>(
        "SELECT DISTINCT sound_id FROM recording WHERE sound_id NOT NULL");
}

void writeChange(Database& database, const FactChange& change) {
    if (!addChange(database, change)) {
        runWithChange(
            database,
            "UPDATE change SET clock = ?6, start_s = ?7, end_s = ?8, value = ?9, checksum = ?10"
            " WHERE (recording_id, kind, name, at_s, step_id) = (?1, ?2, ?3, ?4, ?5)",
            change);
    }
}

bool addChange(Database& database, const FactChange& change) {
    const bool isNew = runWithChange(
        database, "INSERT OR IGNORE INTO change VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", change);
    if (isNew) {
        countHistoryRow(database);
    }
    return isNew;
}

std::vector<FactChange> changesOf(Database& database, SoundId sound, const ChangeFilter& filter) {
    return filteredChanges(database,
                           "recording CROSS JOIN change ON recording_id = recording.id"
                           " CROSS JOIN step ON step.id = step_id WHERE sound_id = ?1",
                           static_cast<std::int64_t>(sound), filter);
}

std::vector<FactChange> changesOf(Database& database, RecordingId recording,
                                  const ChangeFilter& filter) {
    return filteredChanges(database,
                           "change CROSS JOIN step ON step.id = step_id"
                           " LEFT JOIN recording ON recording.id = ?1 WHERE recording_id = ?1",
                           static_cast<std::int64_t>(recording), filter);
}

std::vector<FactChange> changesOf(Database& database, StepId step) {
    return filteredChanges(database,
                           "step CROSS JOIN change ON step_id = step.id"
                           " LEFT JOIN recording ON recording.id = recording_id WHERE step.id = ?1",
                           static_cast<std::int64_t>(step), {});
}

std::vector<RecordingId> recordingsWith(Database& database, FactKind kind, std::string_view name) {
    return database.column<RecordingId>(
        "SELECT DISTINCT recording_id FROM change WHERE kind = ? AND name = ?",
        tableOf(kind).kindName, name);
}

std::vector<RecordingId> recordingsIn(Database& database, StepId step, std::size_t limit) {
    return database.column<RecordingId>(
        "SELECT DISTINCT recording_id FROM change WHERE step_id = ? LIMIT ?", step, limit);
}

Step stepFrom(const Database& database, const Rows& row) {
    const auto* const kind = std::ranges::find(stepKindNames, row.text(3));
    if (kind == stepKindNames.end()) {
        database.throwDamaged();
    }
    return checked(database,
                   Step{row.integer<StepId>(0), row.integer(1), row.integer(2),
                        static_cast<StepKind>(kind - stepKindNames.begin()),
                        std::string(row.text(4)), std::string(row.text(5)),
                        row.optionalInteger<std::int64_t>(6), row.optionalInteger<StepId>(7),
                        row.integer<bool>(8)},
                   row.integer(9));
}

Recording recordingFrom(const Database& database, const Rows& row) {
    return checked(database,
                   Recording{row.integer<RecordingId>(0), row.integer(1),
                             row.integer<std::uint64_t>(2), std::string(row.text(3)),
                             row.optionalInteger<SoundId>(4), row.optionalInteger<SoundId>(5)},
                   row.integer(6));
}

FactChange changeFrom(const Database& database, const Rows& row) {
    const std::optional<FactKind> kind = factKindNamed(row.text(1));
    if (!kind) {
        database.throwDamaged();
    }
    return checked(
        database,
        FactChange{row.integer<RecordingId>(0),
                   *kind,
                   std::string(row.text(2)),
                   row.real(3),
                   row.integer<StepId>(4),
                   row.integer(5),
                   {row.real(6), row.real(7)},
                   row.isNull(8) ? std::nullopt : std::optional(std::string(row.text(8))),
                   row.integer<bool>(10),
                   row.integer<std::uint64_t>(11),
                   row.integer<bool>(12)},
        row.integer(9));
}

std::optional<std::size_t> historyRowCount(Database& database) {
    return formatOf(database) < historyFormat
               ? std::optional<std::size_t>(0)
               : database.integer<std::size_t>("SELECT history_rows FROM state");
}

void checkHistory(Database& database) {
    std::size_t count = 0;
    const auto countRows = [&](std::string_view select, auto from) {
        for (Rows rows = database.query(select); rows.next(); ++count) {
            from(database, rows);
        }
    };
    countRows(selectSteps, stepFrom);
    countRows(selectRecordings, recordingFrom);
    countRows(selectChanges, changeFrom);
    if (count != historyRowCount(database)) {
        database.throwDamaged();
    }
}

} // namespace sonomorph::db
