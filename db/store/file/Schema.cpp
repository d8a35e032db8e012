#include "db/store/file/Schema.h"

#include "core/analysis/morphology/Profile.h"
#include "core/base/system/Files.h"
#include "db/store/facts/EarlierHistory.h"
#include "db/store/file/Companions.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/TextTable.h"
#include "db/store/sql/Transaction.h"

#include <array>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::uint32_t applicationId = 0x536F6E6F; // "Sono"
/// Up to this size, every page is checked on opening. For larger files that is too slow, so damage
/// is reported when a read meets it.
constexpr std::int64_t maxCheckedBytes = std::int64_t{32} << 20;

std::uint32_t headerField(const std::string& header, std::size_t offset) {
    std::uint32_t value = 0;
    for (const char byte : header.substr(offset, 4)) {
        value = value << 8U | static_cast<unsigned char>(byte);
    }
    return value;
}

void rejectIfNewer(const Database& database, std::size_t version, std::size_t latest) {
    constexpr std::size_t mostFormats = 1000;
    if (version > mostFormats) {
        database.throwDamaged();
    }
    if (version > latest) {
        throw LibraryError("the library " + database.file().string() +
                           " was written by a newer Sonomorph; upgrade this one");
    }
}

/// Checks from the raw header that the file is ours before SQLite reads it, since even a read may
/// change it to recover an interrupted write.
void checkHeader(Database& database, std::size_t latest) {
    const std::string header = database.readHeader();
    if (header.empty()) {
        return;
    }
    const bool isSqlite = header.size() == 100 && header.starts_with("SQLite format 3");
    if (!isSqlite) {
        throw DamagedLibrary(database.file(), "is damaged, or is not a Sonomorph library");
    }
    // A wrong id with backups beside it suggests a damaged header rather than a foreign file.
    if (headerField(header, 68) != applicationId &&
        !system::isGone(backupFolderOf(database.file()))) {
        throw DamagedLibrary(database.file(), "is damaged, or is another program's database");
    }
    if (headerField(header, 68) != applicationId) {
        throw LibraryError(database.file().string() +
                           " is another program's database; choose another file with --library");
    }
    rejectIfNewer(database, headerField(header, 60), latest);
}

std::size_t versionOf(Database& database, std::size_t latest) {
    const std::size_t version = *database.integer<std::uint32_t>("PRAGMA user_version");
    rejectIfNewer(database, version, latest);
    return version;
}

bool hasSoundPages(Database& database) {
    try {
        return database.column<std::string>("PRAGMA main.quick_check(1)").front() == "ok";
    } catch (const DamagedLibrary&) {
        return false;
    }
}

/// Call it while holding the write transaction, so that the copy is what gets migrated.
void backUp(const fs::path& file, std::size_t version) {
    const fs::path backup = file.string() + ".v" + std::to_string(version) + ".backup";
    const fs::path partial = backup.string() + "-partial";
    fs::remove(partial);
    system::makePrivateFile(partial);
    Database(file).run("VACUUM INTO ?", textOf(partial));
    system::flushToDisk(partial);
    fs::rename(partial, backup);
}

void listProfileClasses(Database& database) {
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        for (std::size_t index = 0; index < info.classes.size(); ++index) {
            database.run("INSERT OR IGNORE INTO profile_class VALUES (?, ?, ?, ?)",
                         static_cast<int>(info.profile) + 1, std::to_string(index), info.name,
                         info.classes[index].name);
        }
    }
}

/// A class may be added without a new format.
void updateProfileClasses(Database& database) {
    std::size_t classCount = 0;
    for (const morphology::ProfileInfo& info : morphology::allProfiles()) {
        classCount += info.classes.size();
    }
    if (database.integer<std::size_t>("SELECT count(*) FROM profile_class") < classCount) {
        Transaction transaction(database, Transaction::Mode::Write);
        listProfileClasses(database);
        transaction.commit();
    }
}

void runScripts(Database& database, std::span<const std::string_view> migrations,
                std::size_t version) {
    for (const std::string_view script : migrations.subspan(version)) {
        database.execute(std::string(script));
    }
    listProfileClasses(database);
    database.execute("PRAGMA application_id = " + std::to_string(applicationId) +
                     "; PRAGMA user_version = " + std::to_string(migrations.size()));
}

/// Earlier releases left the default library and the microphone's recordings world-readable; this
/// makes them private. Any other permissions on the library are the user's choice, and stay.
void closeUnopenedDefault(const fs::path& file) {
    constexpr fs::perms readByAll = fs::perms::owner_read | fs::perms::owner_write |
                                    fs::perms::group_read | fs::perms::others_read;
    if (file != absolutePath(Library::defaultFile())) {
        return;
    }
    std::error_code ignored;
    if (fs::status(file, ignored).permissions() == readByAll) {
        fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write, ignored);
    }
    fs::permissions(file.parent_path() / "imitations", fs::perms::owner_all, ignored);
}

void migrate(Database& database, std::span<const std::string_view> migrations) {
    Transaction transaction(database, Transaction::Mode::Write);
    // Another process may have done it while this one waited.
    const std::size_t version = versionOf(database, migrations.size());
    if (version == migrations.size()) {
        return;
    }
    if (version > 0) {
        if (!hasSoundPages(database)) {
            database.throwDamaged();
        }
        backUp(database.file(), version);
    }
    runScripts(database, migrations, version);
    if (version > 0 && version < historyFormat) {
        enterEarlierHistory(database);
        indexSharps(database);
        closeUnopenedDefault(database.file());
    }
    transaction.commit();
}

/// A write-ahead log lets readers run during a write, but needs shared memory: not on a share.
void chooseJournal(Database& database) {
    const std::string wanted = system::isOnNetworkShare(database.file()) ? "delete" : "wal";
    if (database.column<std::string>("PRAGMA journal_mode").front() != wanted) {
        system::FileLock lock = database.makeLock(Database::writeLockSlot);
        lock.lock();
        database.execute("PRAGMA journal_mode = " + wanted);
    }
}

} // namespace

std::span<const std::string_view> libraryMigrations() {
    static constexpr std::array<std::string_view, 3> migrations{
#include "migrations/001-library.sql.inc"
        ,
#include "migrations/002-spaces.sql.inc"
        ,
#include "migrations/003-history.sql.inc"
    };
    return migrations;
}

void prepareSchema(Database& database, std::span<const std::string_view> migrations) {
    checkHeader(database, migrations.size());
    if (versionOf(database, migrations.size()) < migrations.size()) {
        migrate(database, migrations);
    } else if (!seemsWhole(database)) {
        database.throwDamaged();
    }
    updateProfileClasses(database);
    chooseJournal(database);
    database.execute("PRAGMA foreign_keys = ON; PRAGMA synchronous = FULL;"
                     "PRAGMA cache_size = -16384; PRAGMA journal_size_limit = 16777216");
}

void createSchema(Database& database) {
    runScripts(database, libraryMigrations(), 0);
}

void prepareReading(Database& database, bool toleratesDamage) {
    static constexpr std::array<std::string_view, 2> olderFormats{
#include "migrations/reading-001.sql.inc"
        ,
#include "migrations/reading-002.sql.inc"
    };
    const std::size_t latest = libraryMigrations().size();
    checkHeader(database, latest);
    if (toleratesDamage) {
        // This also makes SQLite read a file that is shorter than its header says.
        database.execute("PRAGMA writable_schema = ON");
    }
    const std::size_t version = versionOf(database, latest);
    if (version == 0) {
        database.throwDamaged();
    }
    for (const std::string_view script : std::span(olderFormats).subspan(version - 1)) {
        database.execute(std::string(script));
    }
    database.execute("PRAGMA query_only = ON; PRAGMA cache_size = -16384");
    if (version < latest && database.column<std::string>("PRAGMA journal_mode").front() == "wal") {
        // Holds one snapshot open, so that an upgrade by another program cannot break the views.
        database.execute("BEGIN; SELECT count(*) FROM sqlite_schema");
    }
}

bool hasSchema(Database& database) {
    return succeeds([&] { database.query("SELECT id FROM main.sound"); }) ||
           succeeds([&] { database.query("SELECT name FROM main.change"); });
}

bool seemsWhole(Database& database) {
    return system::stampOf(database.file()).value_or(system::FileStamp{}).sizeBytes >
               maxCheckedBytes ||
           hasSoundPages(database);
}

} // namespace sonomorph::db
