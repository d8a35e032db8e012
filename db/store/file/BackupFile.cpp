#include "db/store/file/BackupFile.h"

#include "db/store/facts/HistoryTables.h"
#include "db/store/file/Salvage.h"
#include "db/store/file/Schema.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

constexpr int backupPageBytes = 1024;

constexpr const char* onlyAwayFromFile =
    " WHERE audio_hash IS NOT (SELECT audio_hash FROM main.sound"
    " WHERE sound.id = sound_id AND presence <> 'missing'))";

/// Each table with the condition on its rows. The state comes last, since the others raise its
/// count.
std::vector<std::pair<std::string, std::string>> backedUpTables(bool withAllTracks) {
    std::vector<std::pair<std::string, std::string>> tables;
    for (const char* table : {"folder", "removed_folder", "step", "recording", "change", "aside"}) {
        tables.emplace_back(table, "");
    }
    for (const FactTable& facts : factTables()) {
        if (!facts.table.empty()) {
            tables.emplace_back(facts.table, "");
        }
    }
    tables.insert(tables.end(),
                  {{"sound", " WHERE id IN (SELECT home_id FROM main.recording UNION ALL"
                             " SELECT sound_id FROM main.recording WHERE sound_id IS NOT home_id)"},
                   {"removed_sound", " WHERE sound_id IN (SELECT id FROM backup.sound)"},
                   {"alignment", " WHERE is_trusted"},
                   {"level_track", " WHERE audio_hash IN (SELECT audio_hash FROM main.recording" +
                                       std::string(withAllTracks ? ")" : onlyAwayFromFile)},
                   {"state", ""}});
    return tables;
}

void copyTables(Database& library, bool withAllTracks) {
    // Only the attached file is written to, so other writers need not wait.
    Salvage source(library);
    for (const auto& [table, condition] : backedUpTables(withAllTracks)) {
        if (table == "state") {
            library.run("DELETE FROM backup.state");
        }
        library.run(("INSERT INTO backup." + table)
                        .append(" SELECT * FROM main.")
                        .append(table)
                        .append(condition));
    }
    if (!source.isIntact("folder") ||
        !std::ranges::all_of(factTables(), [&](const FactTable& facts) {
            return facts.table.empty() || source.isIntact(facts.table);
        })) {
        library.throwDamaged();
    }
    // Whoever opens a backup as a library gets the analyses from the next scan.
    library.run("UPDATE backup.sound SET analysis_version = 0");
    library.run("COMMIT");
}

} // namespace

LibraryMark markOf(Database& database) {
    Rows row = database.query("SELECT library_id, revision FROM state");
    if (!row.next()) {
        database.throwDamaged();
    }
    return {row.integer(0), row.integer(1), formatOf(database)};
}

void setMark(Database& database, std::int64_t libraryId, std::int64_t revision) {
    Transaction transaction(database, Transaction::Mode::Write);
    database.run("UPDATE state SET library_id = ?, revision = max(revision, ?)", libraryId,
                 revision);
    transaction.commit();
}

// A backup that is opened for writing gets a write-ahead log or, on a network share, analyses.
bool isBackup(Database& database) {
    return database.integer("PRAGMA page_size") == backupPageBytes &&
           database.column<std::string>("PRAGMA journal_mode").front() != "wal" &&
           !database.integer("SELECT 1 FROM analysis");
}

bool continues(Database& library, Database& backup) {
    const std::optional<std::int64_t> lastUid =
        backup.integer("SELECT uid FROM step ORDER BY id DESC");
    return markOf(backup).revision <= markOf(library).revision &&
           historyRowCount(backup) <= historyRowCount(library) &&
           (!lastUid || readStepByUid(library, *lastUid));
}

void writeBackup(Database& library, const std::filesystem::path& file, bool withAllTracks) {
    Database backup(file);
    backup.execute("PRAGMA page_size = " + std::to_string(backupPageBytes) +
                   "; PRAGMA journal_mode = MEMORY;"
                   "PRAGMA synchronous = OFF; BEGIN");
    createSchema(backup);
    backup.execute("COMMIT");

    library.run("ATTACH ? AS backup", textOf(file));
    const auto detach = [&library] { library.execute("DETACH backup; PRAGMA foreign_keys = ON"); };
    try {
        library.execute("PRAGMA backup.journal_mode = MEMORY; PRAGMA backup.synchronous = OFF;"
                        "PRAGMA backup.cache_size = -16384; PRAGMA foreign_keys = OFF");
        copyTables(library, withAllTracks);
    } catch (const LibraryError&) {
        detach();
        throw;
    }
    detach();
    if (!succeeds([&] { checkHistory(backup); })) {
        library.throwDamaged();
    }
}

} // namespace sonomorph::db
