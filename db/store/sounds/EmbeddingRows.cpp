#include "db/store/sounds/EmbeddingRows.h"

#include "core/models/listening/InstalledModel.h"
#include "db/store/sounds/PartTable.h"
#include "db/store/sounds/VectorTable.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

/// Follows a SELECT, and gives the parts of the sound with that id which lack an embedding.
std::string fromUnembeddedParts(const std::string& soundId) {
    const similarity::Space space = listening::currentModel().space;
    return " FROM part WHERE part.sound_id = " + soundId +
           " AND NOT EXISTS (SELECT 1 FROM vector AS own WHERE own.sound_id = part.sound_id"
           " AND own.number = part.number AND own.space = '" +
           std::string(space.name) + "' AND own.version = " + std::to_string(space.version) + ")";
}

template <class... Values>
void addUnembedded(std::vector<UnembeddedSound>& sounds, Database& database,
                   const std::string& condition, const Values&... values) {
    Rows rows = database.query(
        "SELECT id, audio_hash, size, modified_ns FROM sound WHERE " + condition +
            " AND presence = 'present' AND failure IS NULL AND analysis_version = " +
            std::to_string(analysis::analysisVersion) + " AND NOT " + isEmbeddedCondition(),
        values...);
    while (rows.next()) {
        sounds.push_back({rows.integer<SoundId>(0), rows.integer<std::uint64_t>(1), rows.integer(2),
                          rows.integer(3)});
    }
}

} // namespace

std::string isEmbeddedCondition() {
    return "(EXISTS (SELECT 1 FROM part WHERE part.sound_id = sound.id) AND NOT EXISTS (SELECT 1" +
           fromUnembeddedParts("sound.id") + "))";
}

std::vector<UnembeddedSound> unembeddedIn(Database& database, const Subtree& subtree) {
    const auto [first, last] = subtree.pathRange();
    std::vector<UnembeddedSound> sounds;
    addUnembedded(sounds, database, "folder_id = ? AND path >= ? AND path < ?", subtree.folder.id,
                  first, last);
    return sounds;
}

std::vector<UnembeddedSound> unembeddedAmong(Database& database, std::span<const SoundId> sounds) {
    std::vector<UnembeddedSound> lacking;
    for (const SoundId sound : sounds) {
        addUnembedded(lacking, database, "id = ?", sound);
    }
    return lacking;
}

std::vector<std::size_t> unembeddedPartsOf(Database& database, SoundId sound) {
    return database.column<std::size_t>("SELECT number" + fromUnembeddedParts("?"), sound);
}

std::optional<SoundId> embeddedCopyOf(Database& database, std::uint64_t audioHash) {
    return database.integer<SoundId>(
        "SELECT id FROM sound WHERE audio_hash = ? AND " + isEmbeddedCondition(), audioHash);
}

EmbeddedCounts countEmbedded(Library& library) {
    Rows row = library.database().query("SELECT count(*) FILTER (WHERE " + isEmbeddedCondition() +
                                        "), count(*) FROM sound"
                                        " WHERE failure IS NULL AND presence <> 'missing'");
    row.next();
    return {row.integer<std::size_t>(0), row.integer<std::size_t>(1) - row.integer<std::size_t>(0)};
}

std::vector<listening::PartSpan> readPartsToEmbed(Database& database, SoundId sound) {
    std::vector<listening::PartSpan> parts;
    for (const analysis::Part& part : readParts(database, sound)) {
        parts.push_back({part.span, part.role});
    }
    return parts;
}

std::optional<listening::Embedding> readEmbedding(Database& database, SoundId sound,
                                                  PartNumber number) {
    const similarity::Space space = listening::currentModel().space;
    Rows row = database.query(
        "SELECT bytes FROM vector WHERE sound_id = ? AND number = ? AND space = ? AND version = ?",
        sound, number, space.name, space.version);
    return row.next() ? listening::embeddingFrom(row.blob(0)) : std::nullopt;
}

void forEachEmbedding(Database& database, SoundId sound,
                      const std::function<void(PartNumber, Blob)>& take) {
    const similarity::Space space = listening::currentModel().space;
    for (Rows rows = database.query(
             "SELECT number, bytes FROM vector WHERE sound_id = ? AND space = ? AND version = ?",
             sound, space.name, space.version);
         rows.next();) {
        take(rows.integer<PartNumber>(0), rows.blob(1));
    }
}

SavedEmbeddings saveEmbeddings(Database& database, SoundId sound) {
    const std::vector<listening::PartSpan> parts = readPartsToEmbed(database, sound);
    SavedEmbeddings saved;
    forEachEmbedding(database, sound, [&](PartNumber number, Blob bytes) {
        if (number < parts.size()) {
            saved.emplace_back(
                listening::inputOf(parts, number, listening::currentModel().windowS),
                std::string(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
        }
    });
    return saved;
}

void restoreEmbeddings(Database& database, SoundId sound, const SavedEmbeddings& saved) {
    if (saved.empty()) {
        return;
    }
    const listening::ModelDescription& model = listening::currentModel();
    const std::vector<listening::PartSpan> parts = readPartsToEmbed(database, sound);
    for (PartNumber number = 0; number < parts.size(); ++number) {
        const auto same = std::ranges::find(saved, listening::inputOf(parts, number, model.windowS),
                                            &SavedEmbeddings::value_type::first);
        if (same != saved.end()) {
            writeVector(database, sound, number, model.space,
                        std::as_bytes(std::span(same->second)));
        }
    }
}

bool canReadEmbeddings(Database& database, SoundId sound) {
    return succeeds([&] {
        readPartsToEmbed(database, sound);
        database.column<std::string>("SELECT bytes FROM vector WHERE sound_id = ?", sound);
    });
}

bool adoptEmbeddings(Database& from, SoundId theirs, Database& to, SoundId ours) {
    return from.integer("SELECT 1 FROM vector WHERE sound_id = ? AND space <> 'signature'",
                        theirs) &&
           readPartsToEmbed(from, theirs) == readPartsToEmbed(to, ours) &&
           insertEach(to,
                      "INSERT INTO vector VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE"
                      " SET version = excluded.version, bytes = excluded.bytes"
                      " WHERE excluded.version > version",
                      from.query("SELECT ?, number, space, version, bytes FROM vector"
                                 " WHERE sound_id = ? AND space <> 'signature'",
                                 ours, theirs)) > 0;
}

} // namespace sonomorph::db
