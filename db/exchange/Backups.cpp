#include "db/exchange/Backups.h"

#include "core/system/Files.h"
#include "core/text/Ascii.h"
#include "db/library/Paths.h"
#include "db/library/Schema.h"
#include "db/library/UserData.h"
#include "db/sql/Transaction.h"

#include <algorithm>
#include <chrono>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t mostEagerBytes = 4'000'000;
constexpr std::chrono::nanoseconds largeBackupInterval = std::chrono::minutes(10);
constexpr std::size_t dateLength = std::string_view("2031-05-17").size();

fs::path backupFolderOf(const fs::path& libraryFile) {
    return realPath(libraryFile).string() + "-backups";
}

std::int64_t nowNs() {
    return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

bool isDue(const Backup& newest, std::int64_t revision) {
    const std::int64_t ageNs = nowNs() - newest.madeNs;
    if (system::stampOf(newest.file).value_or(system::FileStamp{}).sizeBytes > mostEagerBytes &&
        ageNs >= 0 && ageNs < largeBackupInterval.count()) {
        return false;
    }
    try {
        return Library(newest.file, Library::Use::Read)
                   .database()
                   .integer("SELECT revision FROM state") != revision;
    } catch (const LibraryError&) {
        return true;
    }
}

void writeBackup(Database& source, const fs::path& file) {
    Database copy("");
    copy.execute("PRAGMA page_size = 1024; BEGIN");
    createSchema(copy);
    copy.execute("DELETE FROM state");
    const auto copyRows = [&](std::string_view table, const std::string& condition = "") {
        Rows rows = source.query("SELECT * FROM " + std::string(table) + condition);
        const std::string insert = "INSERT INTO " + std::string(table) + " " + valuesFor(rows);
        insertEach(copy, insert, std::move(rows));
    };
    const Transaction snapshot(source, Transaction::Mode::Read);
    copyRows("state");
    copyRows("folder");
    for (const NamedKind& kind : namedKinds()) {
        copyRows(kind.table);
    }
    std::string spokenOf = "SELECT NULL";
    for (const FactKind& kind : factKinds()) {
        copyRows(kind.table);
        spokenOf += " UNION ALL SELECT sound_id FROM " + std::string(kind.table);
    }
    copyRows("sound", " WHERE id IN (" + spokenOf + ")");
    copy.execute("COMMIT");

    const fs::path partial = file.parent_path() / "partial";
    fs::create_directories(file.parent_path());
    fs::remove(partial);
    fs::remove(partial.string() + "-journal");
    copy.run("VACUUM INTO ?", textOf(partial));
    system::flushToDisk(partial);
    fs::rename(partial, file);
}

} // namespace

std::vector<Backup> listBackups(const fs::path& libraryFile) {
    std::vector<Backup> backups;
    std::error_code ignored;
    for (const fs::directory_entry& entry :
         fs::directory_iterator(backupFolderOf(libraryFile), ignored)) {
        const fs::path& file = entry.path();
        const std::string name = file.stem().string();
        const std::optional<std::uint64_t> id =
            text::parseWhole(name.substr(std::min(name.size(), dateLength + 1)));
        const std::optional<system::FileStamp> stamp = system::stampOf(file);
        if (id && stamp && file.extension() == ".backup") {
            backups.push_back({file, static_cast<std::int64_t>(*id), stamp->modifiedNs});
        }
    }
    // By the name's date first, which survives a copy of the folder.
    std::ranges::sort(backups, std::greater(), [](const Backup& backup) {
        return std::pair(backup.file.filename().string().substr(0, dateLength), backup.madeNs);
    });
    return backups;
}

std::optional<Failure> backUpUserData(Library& library) {
    Database& database = library.database();
    if (database.isReadOnly()) {
        return std::nullopt;
    }
    try {
        system::FileLock lock = database.makeLock(Database::backupLockSlot);
        lock.lock();
        const std::int64_t id = database.integer("SELECT library_id FROM state").value_or(0);
        const std::int64_t revision = database.integer("SELECT revision FROM state").value_or(0);
        std::vector<Backup> own = listBackups(library.file());
        std::erase_if(own, [id](const Backup& backup) { return backup.libraryId != id; });
        if (revision == 0 || (!own.empty() && !isDue(own.front(), revision))) {
            return std::nullopt;
        }
        const fs::path file =
            backupFolderOf(library.file()) /
            (timeTextOf(nowNs()).substr(0, dateLength) + "-" + std::to_string(id) + ".backup");
        writeBackup(database, file);
        std::erase_if(own, [&file](const Backup& backup) { return backup.file == file; });
        for (std::size_t older = keptBackupDays - 1; older < own.size(); ++older) {
            fs::remove(own[older].file);
        }
        return std::nullopt;
    } catch (const std::runtime_error& error) {
        return Failure{std::string("no backup of your tags could be made: ") + error.what()};
    }
}

std::string timeTextOf(std::int64_t sinceEpochNs) {
    Database calendar("");
    return calendar
        .column<std::string>("SELECT strftime('%Y-%m-%d %H:%M', ? / 1000000000, 'unixepoch')",
                             sinceEpochNs)
        .front();
}

} // namespace sonomorph::db
