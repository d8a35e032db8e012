#include "db/store/facts/RemovalTables.h"

#include "db/store/facts/AlignmentTables.h"
#include "db/store/facts/HistoryTables.h"

namespace sonomorph::db {
namespace {

void hideSoundsWhere(Revision& revision, const std::string& column, std::int64_t id, StepId step) {
    revision.database().run(
        "INSERT OR IGNORE INTO removed_sound SELECT id, ?, presence FROM sound WHERE " + column +
            " = ?",
        step, id);
    revision.database().run("UPDATE sound SET presence = 'missing', revision = ? WHERE " + column +
                                " = ?",
                            revision.number(), id);
}

} // namespace

void hideSound(Revision& revision, SoundId sound, StepId step) {
    hideSoundsWhere(revision, "id", static_cast<std::int64_t>(sound), step);
}

std::size_t hideFolder(Revision& revision, FolderId folder, StepId step) {
    Database& database = revision.database();
    const std::size_t sounds =
        *database.integer<std::size_t>("SELECT count(audio_hash) FROM sound WHERE folder_id = ?"
                                       " AND id NOT IN (SELECT sound_id FROM removed_sound)",
                                       folder);
    database.run("INSERT OR IGNORE INTO removed_folder VALUES (?, ?)", folder, step);
    hideSoundsWhere(revision, "folder_id", static_cast<std::int64_t>(folder), step);
    return sounds;
}

std::size_t unhideSounds(Revision& revision, StepId step, std::optional<FolderId> folder) {
    Database& database = revision.database();
    // A purged sound whose folder was removed later stays hidden until that removal is undone.
    database.run("UPDATE removed_sound SET step_id = later.step_id FROM sound"
                 " JOIN removed_folder AS later USING (folder_id)"
                 " WHERE sound.id = sound_id AND removed_sound.step_id = ?",
                 step);
    database.run("UPDATE sound SET presence = removed.presence, revision = ?"
                 " FROM removed_sound AS removed WHERE removed.sound_id = id AND step_id = ?"
                 " AND folder_id = coalesce(?, folder_id)",
                 revision.number(), step, folder);
    return database.run("DELETE FROM removed_sound WHERE step_id = ?1 AND (?2 IS NULL"
                        " OR (SELECT folder_id FROM sound WHERE id = sound_id) = ?2)",
                        step, folder);
}

void rehideSound(Database& database, SoundId sound, StepId step) {
    database.run("UPDATE removed_sound SET step_id = ? WHERE sound_id = ?", step, sound);
}

std::vector<std::pair<SoundId, std::string>> missingSounds(Database& database) {
    std::vector<std::pair<SoundId, std::string>> sounds;
    for (Rows rows = database.query(
             "SELECT sound_id, path FROM sound_file WHERE presence = 'missing' ORDER BY path");
         rows.next();) {
        sounds.emplace_back(rows.integer<SoundId>(0), rows.text(1));
    }
    return sounds;
}

void dropLongRemoved(Database& database) {
    // A step hides things when it is taken, merged in, undone or redone.
    const std::string oldSounds =
        " FROM sound WHERE id IN (SELECT sound_id FROM removed_sound WHERE step_id IN"
        " (SELECT id FROM step WHERE max(time_us,"
        " coalesce((SELECT time_us FROM step AS merge WHERE merge.id = step.via_id), 0),"
        " coalesce((SELECT max(time_us) FROM step AS mark WHERE mark.target_uid = step.uid), 0))"
        " < ?)) AND NOT EXISTS (SELECT 1 FROM recording WHERE home_id = sound.id)";
    const std::int64_t beforeUs = nowUs() - std::chrono::microseconds(removedRowsAreKept).count();
    if (!database.integer("SELECT 1 FROM removed_sound") ||
        !database.integer("SELECT 1" + oldSounds, beforeUs)) {
        return;
    }
    Revision revision(database);
    database.run("DELETE" + oldSounds, beforeUs);
    dropUnusedLevelTracks(database, std::nullopt);
    revision.touchAll();
    revision.commit();
}

} // namespace sonomorph::db
