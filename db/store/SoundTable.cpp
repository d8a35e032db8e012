#include "db/store/SoundTable.h"

#include "core/duplicates/Sameness.h"
#include "db/store/CategoryTable.h"
#include "db/store/DescriptorTable.h"
#include "db/store/EventTimes.h"
#include "db/store/FingerprintTable.h"
#include "db/store/PartTable.h"
#include "db/store/SplitFileTable.h"
#include "db/store/TextTable.h"

#include <algorithm>
#include <cmath>

namespace sonomorph::db {
namespace {

constexpr std::array<std::string_view, 3> presenceNames{"present", "offline", "missing"};

void writePlace(Revision& revision, SoundId sound, const FilePlace& place) {
    revision.database().run(
        "UPDATE sound SET folder_id = ?, path = ?, sort_key = ?, presence = 'present', size = ?,"
        " modified_ns = ?, inode = ?, other_drive = ?, revision = ? WHERE id = ?",
        place.folder, place.path, sortKeyOf(place.path), place.stamp.sizeBytes,
        place.stamp.modifiedNs, place.stamp.inode, place.otherDrive, revision.number(), sound);
}

SoundId soundFor(Revision& revision, const FilePlace& place) {
    Database& database = revision.database();
    if (const std::optional<SoundId> known = soundAt(database, place.folder, place.path)) {
        writePlace(revision, *known, place);
        return *known;
    }
    database.run("INSERT INTO sound (folder_id, path, sort_key, size, modified_ns, inode,"
                 " other_drive, revision, analysis_version) VALUES (?, ?, ?, ?, ?, ?, ?, ?, 0)",
                 place.folder, place.path, sortKeyOf(place.path), place.stamp.sizeBytes,
                 place.stamp.modifiedNs, place.stamp.inode, place.otherDrive, revision.number());
    return SoundId{database.lastInsertedId()};
}

} // namespace

std::string_view nameOf(Presence presence) {
    return presenceNames[static_cast<std::size_t>(presence)];
}

Presence presenceNamed(std::string_view name) {
    if (name == nameOf(Presence::Present)) {
        return Presence::Present;
    }
    return name == nameOf(Presence::Offline) ? Presence::Offline : Presence::Missing;
}

bool folderExists(Database& database, FolderId folder) {
    return database.integer("SELECT 1 FROM folder WHERE id = ?", folder).has_value();
}

std::optional<SoundId> soundAt(Database& database, FolderId folder, std::string_view path) {
    return database.integer<SoundId>("SELECT id FROM sound WHERE folder_id = ? AND path = ?",
                                     folder, path);
}

bool holdsAudio(Database& database, SoundId sound, std::uint64_t audioHash,
                const std::optional<duplicates::Fingerprint>& fingerprint, double durationS) {
    constexpr double codecPaddingS = 0.1;
    Rows row = database.query("SELECT audio_hash, duration_s FROM sound WHERE id = ?", sound);
    const auto own = row.next() ? row.integer<std::uint64_t>(0) : unknownAudioHash;
    if (own == audioHash || own == unknownAudioHash || audioHash == unknownAudioHash) {
        return true;
    }
    const std::optional<duplicates::Fingerprint> stored = readFingerprint(database, sound);
    return stored && fingerprint && std::abs(row.real(1) - durationS) < codecPaddingS &&
           duplicates::isSameRecording(*stored, *fingerprint);
}

SoundId storeUnanalysed(Revision& revision, const FilePlace& place,
                        std::optional<std::uint64_t> fileHash, std::uint64_t audioHash) {
    const SoundId sound = soundFor(revision, place);
    revision.database().run("UPDATE sound SET file_hash = ?, audio_hash = ? WHERE id = ?", fileHash,
                            audioHash, sound);
    return sound;
}

SoundId storeAnalysis(Revision& revision, const FilePlace& place,
                      std::optional<std::uint64_t> fileHash, const analysis::Analysis& analysis) {
    const SoundId sound = storeUnindexed(revision, place, fileHash, analysis);
    indexSound(revision.database(), sound);
    return sound;
}

SoundId storeUnindexed(Revision& revision, const FilePlace& place,
                       std::optional<std::uint64_t> fileHash, const analysis::Analysis& analysis) {
    Database& database = revision.database();
    const SoundId sound = soundFor(revision, place);
    if (database.integer(
            "SELECT 1 FROM sound WHERE id = ? AND audio_hash NOT NULL AND (file_hash = ?) IS NOT 1",
            sound, fileHash) &&
        !holdsAudio(database, sound, analysis.audioHash, analysis.fingerprint,
                    analysis.durationS)) {
        forgetReplacedAudio(database, sound, analysis);
    }
    const audio::AudioFormat& format = analysis.format;
    database.run("UPDATE sound SET file_hash = ?, audio_hash = ?, failure = NULL,"
                 " analysis_version = ?, duration_s = ?, sample_rate = ?, channels = ?"
                 " WHERE id = ?",
                 fileHash, analysis.audioHash, analysis::analysisVersion, analysis.durationS,
                 format.sampleRateHz, format.channels, sound);
    database.run("INSERT OR REPLACE INTO analysis VALUES (?, ?, ?, ?, ?, nullif(?, ''), ?)", sound,
                 format.name, format.bitDepth, format.isFloat, analysis.events.size(),
                 analysis.warning, Blob(std::as_bytes(std::span(analysis.waveform))));
    writeParts(database, sound, analysis);
    writeDescriptors(database, sound, analysis.descriptors);
    writeFingerprint(database, sound, analysis.fingerprint);
    writeMetadata(database, sound, analysis.metadata);
    noteSplitFile(database, sound, place.path);
    return sound;
}

morphology::Splitting readSplitting(Database& database, SoundId sound) {
    morphology::Splitting splitting{
        database.integer<int>("SELECT fineness FROM splitting WHERE sound_id = ?", sound)
            .value_or(0)};
    for (Rows rows = database.query(
             "SELECT start_s, end_s FROM fixed_event WHERE sound_id = ? ORDER BY 1", sound);
         rows.next();) {
        splitting.fixedEvents.push_back({rows.real(0), rows.real(1)});
    }
    return splitting;
}

void markOutdated(Database& database, SoundId sound) {
    database.run("UPDATE sound SET analysis_version = 0 WHERE id = ?", sound);
}

void storeFailure(Revision& revision, const FilePlace& place, std::string_view reason,
                  bool lasting) {
    const SoundId sound = soundFor(revision, place);
    revision.database().run("UPDATE sound SET failure = ?, analysis_version = ?, file_hash = NULL,"
                            " modified_ns = iif(?, modified_ns, NULL) WHERE id = ?",
                            reason, analysis::analysisVersion, lasting, sound);
}

void placeSound(Revision& revision, SoundId sound, const FilePlace& place) {
    const bool moves = soundAt(revision.database(), place.folder, place.path) != sound;
    writePlace(revision, sound, place);
    if (moves) {
        indexSound(revision.database(), sound);
        noteSplitFile(revision.database(), sound, place.path);
    }
}

metadata::Metadata readMetadata(Database& database, SoundId sound) {
    metadata::Metadata metadata;
    Rows fields = database.query("SELECT name, value FROM metadata WHERE sound_id = ?", sound);
    while (fields.next()) {
        metadata.fields.emplace(fields.text(0), fields.text(1));
    }
    Rows markers = database.query(
        "SELECT start_s, end_s, label FROM marker WHERE sound_id = ? ORDER BY number", sound);
    while (markers.next()) {
        metadata.markers.push_back(
            {markers.real(0), markers.real(1), std::string(markers.text(2))});
    }
    return metadata;
}

std::map<std::string, std::string> readShownFields(Database& database, SoundId sound) {
    metadata::Metadata metadata;
    for (Rows rows =
             database.query("SELECT name, value FROM sound_metadata WHERE sound_id = ?", sound);
         rows.next();) {
        metadata.fields.emplace(rows.text(0), rows.text(1));
    }
    addCategoryNames(database, metadata);
    return std::move(metadata.fields);
}

void writeMetadata(Database& database, SoundId sound, const metadata::Metadata& metadata) {
    database.run("DELETE FROM metadata WHERE sound_id = ?", sound);
    database.run("DELETE FROM marker WHERE sound_id = ?", sound);
    for (const auto& [name, value] : metadata.fields) {
        database.run("INSERT INTO metadata VALUES (?, ?, ?)", sound, name, value);
    }
    for (std::size_t index = 0; index < metadata.markers.size(); ++index) {
        const metadata::Marker& marker = metadata.markers[index];
        database.run("INSERT INTO marker VALUES (?, ?, ?, ?, ?)", sound, index + 1, marker.startS,
                     marker.endS, marker.label);
    }
}

std::optional<analysis::Analysis> readShapes(Database& database, SoundId sound) {
    std::optional<Outline> outline = readOutline(database, sound);
    if (!outline) {
        return std::nullopt;
    }
    const std::vector<analysis::Part> parts = readParts(database, sound);
    if (parts.empty()) {
        database.throwDamaged();
    }
    analysis::Analysis& analysis = outline->analysis;
    analysis.whole = parts.front();
    if (outline->eventCount > 0) {
        analysis.events.assign(parts.begin() + (parts.size() > 1 ? 1 : 0), parts.end());
    }
    return std::move(analysis);
}

std::optional<analysis::Analysis> readAnalysis(Database& database, SoundId sound) {
    std::optional<analysis::Analysis> analysis = readShapes(database, sound);
    if (analysis) {
        analysis->descriptors = readDescriptors(database, sound);
        analysis->fingerprint = readFingerprint(database, sound);
        analysis->metadata = readMetadata(database, sound);
    }
    return analysis;
}

std::optional<Outline> readOutline(Database& database, SoundId sound) {
    Rows row = database.query(
        "SELECT sample_rate, channels, bit_depth, is_float, format, duration_s, audio_hash,"
        " waveform, event_count, warning FROM sound JOIN analysis ON sound_id = id WHERE id = ?",
        sound);
    if (!row.next()) {
        return std::nullopt;
    }
    analysis::Analysis analysis;
    analysis.format = {row.integer<int>(0), row.integer<int>(1), row.integer<int>(2),
                       row.integer<bool>(3), std::string(row.text(4))};
    analysis.durationS = row.real(5);
    analysis.audioHash = row.integer<std::uint64_t>(6);
    if (const Blob levels = row.blob(7); levels.size() == analysis.waveform.size()) {
        std::ranges::copy(levels, std::as_writable_bytes(std::span(analysis.waveform)).begin());
    }
    analysis.warning = row.text(9);
    return Outline{std::move(analysis), row.integer<std::size_t>(8)};
}

} // namespace sonomorph::db
