#include "db/engine/recovery/Backups.h"

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Ascii.h"
#include "db/engine/history/Steps.h"
#include "db/store/facts/HistoryTables.h"
#include "db/store/file/BackupFile.h"
#include "db/store/file/Companions.h"

#include <algorithm>
#include <chrono>
#include <set>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

constexpr std::int64_t mostEagerBytes = 4'000'000;
constexpr std::chrono::nanoseconds largeBackupInterval = std::chrono::minutes(10);
constexpr std::size_t dateLength = std::string_view("2031-05-17").size();

bool isLargeAndRecent(const Backup& backup) {
    const std::int64_t ageNs = 1000 * nowUs() - backup.madeNs;
    return system::stampOf(backup.file).value_or(system::FileStamp{}).sizeBytes > mostEagerBytes &&
           ageNs >= 0 && ageNs < largeBackupInterval.count();
}

std::vector<Backup> backupsOf(const Library& library, std::int64_t libraryId) {
    std::vector<Backup> own = listBackups(library.file());
    std::erase_if(own, [=](const Backup& backup) { return backup.libraryId != libraryId; });
    return own;
}

/// The week since 1970 of the date in the backup's name.
int weekOf(const Backup& backup) {
    const std::string name = backup.file.filename().string();
    const auto field = [&name](std::size_t first, std::size_t length) {
        return static_cast<int>(text::parseWhole(name.substr(first, length)).value_or(1));
    };
    const std::chrono::sys_days day = std::chrono::year(field(0, 4)) / field(5, 2) / field(8, 2);
    return static_cast<int>(day.time_since_epoch().count() / 7);
}

void thinOut(const std::vector<Backup>& backups) {
    std::set<int> weeks;
    for (std::size_t place = keptBackupDays; place < backups.size(); ++place) {
        if (!weeks.insert(weekOf(backups[place])).second || weeks.size() > keptBackupWeeks) {
            fs::remove(backups[place].file);
        }
    }
}

/// Atomic replace: writes `partial`, flushes it, then renames it to `file`.
void writeWhole(Database& database, const fs::path& partial, const fs::path& file,
                bool withAllTracks) {
    fs::remove(partial);
    try {
        writeBackup(database, partial, withAllTracks);
    } catch (const LibraryError&) {
        fs::remove(partial);
        throw;
    }
    system::flushToDisk(partial);
    fs::rename(partial, file);
}

void replaceBackup(Database& database, const fs::path& file) {
    fs::create_directories(file.parent_path());
    system::shareLike(file.parent_path(), database.file());
    writeWhole(database, file.parent_path() / "partial", file, false);
    shareCompanionsAlike(database.file());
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
        database.requireInPlace();
        LibraryMark mark = markOf(database);
        const std::vector<Backup> own = backupsOf(library, mark.libraryId);
        bool isCurrent = mark.revision == 0;
        bool isContinued = true;
        if (!own.empty()) {
            succeeds([&] {
                Library newest(own.front().file, Library::Use::Salvage);
                const LibraryMark backedUp = markOf(newest.database());
                isContinued = continues(database, newest.database());
                isCurrent = isContinued && backedUp.format == mark.format &&
                            (backedUp == mark || isLargeAndRecent(own.front()));
            });
        }
        if (isCurrent) {
            return std::nullopt;
        }
        // An older copy put in the library's place gets a new id, so the newer backups survive.
        if (!isContinued) {
            mark.libraryId = randomNumber(database) & 0x7FFF'FFFF;
            setMark(database, mark.libraryId, mark.revision);
        }
        replaceBackup(database, backupFolderOf(library.file()) /
                                    (utcTextOf(nowUs()).substr(0, dateLength) + "-" +
                                     std::to_string(mark.libraryId) + ".backup"));
        thinOut(backupsOf(library, mark.libraryId));
        return std::nullopt;
    } catch (const std::runtime_error& error) {
        return Failure{std::string("no backup of your tags could be made: ") + error.what()};
    }
}

std::optional<Failure> saveBackupAs(Library& library, const fs::path& file) {
    const fs::path path = system::absolutePath(file);
    if (!system::isGone(path)) {
        if (Result<Library> other = Library::open(path, Library::Use::Read);
            !other || !isBackup(other->database()) || fs::equivalent(path, library.file())) {
            return Failure{path.string() + " exists, and is no backup; name another file"};
        }
    }
    if (!system::isWritable(path.parent_path())) {
        return Failure{"cannot write in " + path.parent_path().string() +
                       "; choose another folder"};
    }
    writeWhole(library.database(), path.string() + "-partial", path, true);
    return std::nullopt;
}

} // namespace sonomorph::db
