#include "db/store/sounds/SoundTable.h"

#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/CategoryTable.h"
#include "db/store/facts/Holders.h"
#include "db/store/sounds/DescriptorTable.h"
#include "db/store/sounds/EmbeddingRows.h"
#include "db/store/sounds/FingerprintTable.h"
#include "db/store/sounds/PartTable.h"
#include "db/store/sounds/SplitFileTable.h"
#include "db/store/sounds/TextTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr std::array<std::string_view, 3> presenceNames{"present", "offline", "missing"};

/// A `changedNs` of 0 means unknown, as for a file scanned on another machine, and is stored NULL.
void writePlace(Revision& revision, SoundId sound, const FilePlace& place) {
    revision.database().run(
        "UPDATE sound SET folder_id = ?, path = ?, sort_key = ?, presence = 'present', size = ?,"
        " modified_ns = ?, changed_ns = nullif(?, 0), inode = ?, other_drive = ?, revision = ?"
        " WHERE id = ?",
        place.folder, place.path, sortKeyOf(place.path), place.stamp.sizeBytes,
        place.stamp.modifiedNs, place.stamp.changedNs, place.stamp.inode, place.otherDrive,
        revision.number(), sound);
    revision.database().run("DELETE FROM removed_sound WHERE sound_id = ?", sound);
}

SoundId soundFor(Revision& revision, const FilePlace& place) {
    Database& database = revision.database();
    if (const std::optional<SoundId> known = soundAt(database, place.folder, place.path)) {
        writePlace(revision, *known, place);
        return *known;
    }
    database.run(
        "INSERT INTO sound (folder_id, path, sort_key, size, modified_ns, changed_ns, inode,"
        " other_drive, revision, analysis_version)"
        " VALUES (?, ?, ?, ?, ?, nullif(?, 0), ?, ?, ?, 0)",
        place.folder, place.path, sortKeyOf(place.path), place.stamp.sizeBytes,
        place.stamp.modifiedNs, place.stamp.changedNs, place.stamp.inode, place.otherDrive,
        revision.number());
    return SoundId{database.lastInsertedId()};
}

void writeHeaders(Database& database, SoundId sound, const FilePlace& place,
                  std::optional<std::uint64_t> fileHash, const metadata::Metadata& metadata) {
    database.run("UPDATE sound SET file_hash = ?, headers_version = ? WHERE id = ?", fileHash,
                 metadata::headersVersion, sound);
    writeMetadata(database, sound, metadata);
    noteSplitFile(database, sound, place.path);
    indexSound(database, sound);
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
    return database
        .integer("SELECT 1 FROM folder WHERE id = ? AND id NOT IN (SELECT folder_id FROM "
                 "removed_folder)",
                 folder)
        .has_value();
}

std::optional<SoundId> soundAt(Database& database, FolderId folder, std::string_view path) {
    return database.integer<SoundId>("SELECT id FROM sound WHERE folder_id = ? AND path = ?",
                                     folder, path);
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
    Database& database = revision.database();
    const SoundId sound = soundFor(revision, place);
    // Keep the old audio's level track, which is needed to align its facts with the new audio.
    if (const std::optional<std::uint64_t> leaving = database.integer<std::uint64_t>(
            "SELECT audio_hash FROM sound WHERE id = ? AND audio_hash <> ?", sound,
            analysis.audioHash)) {
        writeLevelTrack(database, *leaving, bestLevelTrack(database, *leaving));
    }
    writeLevelTrack(database, analysis.audioHash, analysis.levelTrack);
    const bool isSameMix = database
                               .integer("SELECT 1 FROM sound WHERE id = ? AND audio_hash = ?"
                                        " AND layout_hash IN (0, ?)",
                                        sound, analysis.audioHash, analysis.layoutHash)
                               .has_value();
    const SavedEmbeddings embeddings =
        isSameMix ? saveEmbeddings(database, sound) : SavedEmbeddings();
    const audio::AudioFormat& format = analysis.format;
    database.run(
        "UPDATE sound SET audio_hash = ?, headers_hash = ?, layout_hash = ?, failure = NULL,"
        " analysis_version = ?, duration_s = ?, sample_rate = ?, channels = ?"
        " WHERE id = ?",
        analysis.audioHash, analysis.headersHash, analysis.layoutHash, analysis::analysisVersion,
        analysis.durationS, format.sampleRateHz, format.channels, sound);
    database.run("INSERT OR REPLACE INTO analysis VALUES (?, ?, ?, ?, ?, nullif(?, ''), ?)", sound,
                 format.name, format.bitDepth, format.isFloat, analysis.events.size(),
                 analysis.warning, Blob(std::as_bytes(std::span(analysis.waveform))));
    writeParts(database, sound, analysis);
    restoreEmbeddings(database, sound, embeddings);
    writeDescriptors(database, sound, analysis.descriptors);
    writeFingerprint(database, sound, analysis.fingerprint);
    writeHeaders(database, sound, place, fileHash, analysis.metadata);
    return sound;
}

SoundId storeHeaders(Revision& revision, const FilePlace& place,
                     std::optional<std::uint64_t> fileHash, const metadata::Metadata& metadata) {
    const SoundId sound = soundFor(revision, place);
    writeHeaders(revision.database(), sound, place, fileHash, metadata);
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

void setAnalysisVersion(Database& database, SoundId sound, int version) {
    database.run("UPDATE sound SET analysis_version = ? WHERE id = ?", version, sound);
}

void setHeadersVersion(Database& database, SoundId sound, int version) {
    database.run("UPDATE sound SET headers_version = ? WHERE id = ?", version, sound);
}

void markOutdated(Database& database, SoundId sound) {
    setAnalysisVersion(database, sound, 0);
}

void markAllOutdated(Database& database) {
    database.run("UPDATE sound SET analysis_version = 0");
}

void setPresence(Revision& revision, SoundId sound, Presence presence) {
    revision.database().run("UPDATE sound SET presence = ?, revision = ? WHERE id = ?"
                            " AND id NOT IN (SELECT sound_id FROM removed_sound)",
                            nameOf(presence), revision.number(), sound);
}

SoundId lastSoundId(Database& database) {
    return database.integer<SoundId>("SELECT max(id) FROM sound").value_or(SoundId{});
}

void storeFailure(Revision& revision, const FilePlace& place, std::string_view reason,
                  bool lasting) {
    const SoundId sound = soundFor(revision, place);
    revision.database().run(
        "UPDATE sound SET failure = ?, analysis_version = ?, headers_version = ?,"
        " file_hash = NULL, modified_ns = iif(?, modified_ns, NULL) WHERE id = ?",
        reason, analysis::analysisVersion, metadata::headersVersion, lasting, sound);
}

void placeSound(Revision& revision, SoundId sound, const FilePlace& place) {
    const bool moves = soundAt(revision.database(), place.folder, place.path) != sound;
    writePlace(revision, sound, place);
    if (moves) {
        indexSound(revision.database(), sound);
        noteSplitFile(revision.database(), sound, place.path);
    }
}

void restampSound(Database& database, SoundId sound, std::int64_t changedNs) {
    database.run("UPDATE sound SET changed_ns = ? WHERE id = ?", changedNs, sound);
}

void vacatePath(Revision& revision, SoundId sound) {
    // No real path begins with a slash.
    revision.database().run("UPDATE sound SET path = '/' || id WHERE id = ?", sound);
}

void deleteUnanalysed(Revision& revision, SoundId sound) {
    revision.database().run("DELETE FROM sound WHERE id = ?", sound);
}

void deleteSound(Revision& revision, SoundId sound) {
    Database& database = revision.database();
    const std::uint64_t audioHash = audioHashOf(database, sound);
    writeLevelTrack(database, audioHash, bestLevelTrack(database, audioHash));
    database.run("DELETE FROM sound WHERE id = ?", sound);
    dropUnusedLevelTracks(database, audioHash);
    revision.touchAll();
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
        " waveform, event_count, warning, headers_hash, layout_hash"
        " FROM sound JOIN analysis ON sound_id = id WHERE id = ?",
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
    analysis.headersHash = row.integer<std::uint64_t>(10);
    analysis.layoutHash = row.integer<std::uint64_t>(11);
    return Outline{std::move(analysis), row.integer<std::size_t>(8)};
}

} // namespace sonomorph::db
