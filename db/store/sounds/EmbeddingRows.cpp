#include "db/store/sounds/EmbeddingRows.h"

#include "core/models/listening/InstalledModel.h"
#include "db/store/sounds/PartTable.h"

namespace sonomorph::db {

std::string isEmbeddedCondition() {
    const similarity::Space space = listening::currentModel().space;
    return "EXISTS (SELECT 1 FROM vector AS heard WHERE heard.sound_id = sound.id"
           " AND heard.number = 0 AND heard.space = '" +
           std::string(space.name) + "' AND heard.version = " + std::to_string(space.version) + ")";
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
