#include "db/store/sounds/FingerprintTable.h"

#include "core/analysis/duplicates/FingerprintKey.h"

namespace sonomorph::db {

static_assert(std::has_unique_object_representations_v<duplicates::Fingerprint>,
              "it is stored as its bytes");

void writeFingerprint(Database& database, SoundId sound,
                      const std::optional<duplicates::Fingerprint>& fingerprint) {
    if (fingerprint && database.integer("SELECT 1 FROM fingerprint JOIN duplicate USING (sound_id) "
                                        "WHERE sound_id = ? AND bytes = ?",
                                        sound, Blob(std::as_bytes(std::span(&*fingerprint, 1))))) {
        return;
    }
    database.run("DELETE FROM fingerprint WHERE sound_id = ?", sound);
    database.run("DELETE FROM duplicate WHERE sound_id = ?", sound);
    if (fingerprint) {
        const duplicates::FingerprintKey key = duplicates::keyOf(*fingerprint);
        database.run("INSERT INTO fingerprint VALUES (?, ?)", sound,
                     Blob(std::as_bytes(std::span(&*fingerprint, 1))));
        database.run("INSERT INTO duplicate VALUES (?, ?, NULL)", sound,
                     Blob(std::as_bytes(std::span(&key, 1))));
    }
}

std::optional<duplicates::Fingerprint> readFingerprint(Database& database, SoundId sound) {
    Rows row = database.query("SELECT bytes FROM fingerprint WHERE sound_id = ?", sound);
    return row.next() ? fromBlob<duplicates::Fingerprint>(row.blob(0)) : std::nullopt;
}

} // namespace sonomorph::db
