#include "db/store/sounds/VectorTable.h"

namespace sonomorph::db {

void writeVector(Database& database, SoundId sound, PartNumber number, similarity::Space space,
                 Blob bytes) {
    database.run("INSERT OR REPLACE INTO vector VALUES (?, ?, ?, ?, ?)", sound, number, space.name,
                 space.version, bytes);
}

void copyVectors(Database& from, SoundId theirs, Database& to, SoundId ours) {
    insertEach(to,
               "INSERT OR REPLACE INTO vector SELECT sound_id, number, ?3, ?4, ?5 FROM part"
               " WHERE sound_id = ?1 AND number = ?2",
               from.query("SELECT ?, number, space, version, bytes FROM vector WHERE sound_id = ?",
                          ours, theirs));
}

std::string joinVector(std::string_view spaceName) {
    return " LEFT JOIN vector ON vector.sound_id = part.sound_id AND vector.number = part.number"
           " AND space = '" +
           std::string(spaceName) + "'";
}

} // namespace sonomorph::db
