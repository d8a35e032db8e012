#include "db/store/facts/AlignmentTables.h"

#include "db/store/sounds/FingerprintTable.h"
#include "db/store/sounds/SoundTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

static_assert(sizeof(duplicates::Segment) == 3 * sizeof(double), "it is stored as its bytes");

template <class Value>
std::vector<Value> valuesIn(Blob bytes) {
    std::vector<Value> values(bytes.size() / sizeof(Value));
    std::copy_n(bytes.begin(), values.size() * sizeof(Value),
                std::as_writable_bytes(std::span(values)).begin());
    return values;
}

} // namespace

void writeLevelTrack(Database& database, std::uint64_t audioHash,
                     const duplicates::LevelTrack& track) {
    if (!track.empty()) {
        database.run("INSERT INTO level_track VALUES (?1, ?2)"
                     " ON CONFLICT DO UPDATE SET bytes = ?2 WHERE bytes <> ?2",
                     audioHash, Blob(std::as_bytes(std::span(track))));
    }
}

duplicates::LevelTrack readLevelTrack(Database& database, std::uint64_t audioHash) {
    Rows row = database.query("SELECT bytes FROM level_track WHERE audio_hash = ?", audioHash);
    return row.next() ? valuesIn<std::uint8_t>(row.blob(0)) : duplicates::LevelTrack();
}

duplicates::LevelTrack bestLevelTrack(Database& database, std::uint64_t audioHash) {
    if (duplicates::LevelTrack track = readLevelTrack(database, audioHash); !track.empty()) {
        return track;
    }
    const std::optional<SoundId> sound = database.integer<SoundId>(
        "SELECT id FROM sound JOIN analysis ON sound_id = id WHERE audio_hash = ?", audioHash);
    const std::optional<Outline> outline = sound ? readOutline(database, *sound) : std::nullopt;
    return outline ? duplicates::coarseLevelTrack(outline->analysis.waveform,
                                                  outline->analysis.durationS,
                                                  readFingerprint(database, *sound))
                   : duplicates::LevelTrack();
}

void dropUnusedLevelTracks(Database& database, std::optional<std::uint64_t> audioHash) {
    database.run(std::string("DELETE FROM level_track WHERE ") +
                     (audioHash ? "audio_hash = ?" : "? IS NULL") +
                     " AND audio_hash NOT IN (SELECT audio_hash FROM recording) AND NOT EXISTS"
                     " (SELECT 1 FROM sound WHERE sound.audio_hash = level_track.audio_hash)",
                 audioHash);
}

std::optional<duplicates::Alignment> readAlignment(Database& database, std::uint64_t fromHash,
                                                   std::uint64_t toHash) {
    Rows row = database.query(
        "SELECT segments, is_trusted FROM alignment WHERE from_hash = ? AND to_hash = ?", fromHash,
        toHash);
    return row.next() ? std::optional(duplicates::Alignment{
                            valuesIn<duplicates::Segment>(row.blob(0)), row.integer<bool>(1)})
                      : std::nullopt;
}

void writeAlignment(Database& database, std::uint64_t fromHash, std::uint64_t toHash,
                    const duplicates::Alignment& alignment) {
    database.run("INSERT OR REPLACE INTO alignment VALUES (?, ?, ?, ?)", fromHash, toHash,
                 alignment.isSure, Blob(std::as_bytes(std::span(alignment.segments))));
}

// Reads everything before writing, so that a write error is not mistaken for a damaged source.
void copyAlignments(Database& from, Database& to, std::uint64_t audioHash) {
    duplicates::LevelTrack track;
    std::vector<std::pair<std::uint64_t, duplicates::Alignment>> alignments;
    const bool lacksTrack =
        !to.integer("SELECT 1 FROM level_track WHERE audio_hash = ?", audioHash).has_value();
    succeeds([&] { track = lacksTrack ? bestLevelTrack(from, audioHash) : track; });
    succeeds([&] {
        for (const std::uint64_t other : from.column<std::uint64_t>(
                 "SELECT to_hash FROM alignment WHERE from_hash = ? AND is_trusted", audioHash)) {
            alignments.emplace_back(
                other, readAlignment(from, audioHash, other).value_or(duplicates::Alignment()));
        }
    });
    writeLevelTrack(to, audioHash, track);
    for (const auto& [other, alignment] : alignments) {
        if (!readAlignment(to, audioHash, other).value_or(duplicates::Alignment()).isSure) {
            writeAlignment(to, audioHash, other, alignment);
        }
    }
}

} // namespace sonomorph::db
