#include "db/engine/recovery/Recovery.h"

#include "core/base/system/Files.h"
#include "core/base/text/Join.h"
#include "db/engine/exchange/Merge.h"
#include "db/engine/history/Steps.h"
#include "db/engine/recovery/Rebuild.h"
#include "db/store/file/BackupFile.h"
#include "db/store/file/Companions.h"
#include "db/store/file/Schema.h"
#include "db/store/sounds/Paths.h"
#include "db/store/sounds/Status.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

/// The state of the file before the rebuild.
struct Inspected {
    std::optional<Library> library;
    bool isWhole = false;
    std::optional<std::int64_t> id;
};

Inspected inspect(const fs::path& file) {
    Inspected found;
    if (system::isGone(file)) {
        return found;
    }
    try {
        Library& library = found.library.emplace(file, Library::Use::Salvage);
        succeeds([&] { found.id = markOf(library.database()).libraryId; });
        found.isWhole = isWholeAndTrue(library);
        if (!found.isWhole && !hasSchema(library.database())) {
            found.library.reset();
        }
    } catch (const DamagedLibrary&) {
        found.library.reset();
    }
    return found;
}

/// The backups to try, best first. An intact library does not need its own.
std::vector<Backup> backupsFor(const fs::path& file, const Inspected& found) {
    std::vector<Backup> backups = listBackups(file);
    const auto isOwn = [&](const Backup& backup) { return backup.libraryId == found.id; };
    if (found.isWhole) {
        std::erase_if(backups, isOwn);
        return backups;
    }
    std::ranges::stable_partition(backups, isOwn);
    for (std::size_t format = libraryMigrations().size() - 1; format > 0; --format) {
        const fs::path beforeUpgrade = file.string() + ".v" + std::to_string(format) + ".backup";
        if (const std::optional<system::FileStamp> stamp = system::stampOf(beforeUpgrade)) {
            backups.push_back({beforeUpgrade, 0, stamp->modifiedNs});
        }
    }
    return backups;
}

/// Merges the newest intact backup of each earlier library. Later removals stay in effect.
void mergeEarlierLibraries(Library& library, const std::vector<Backup>& backups,
                           Recovery& recovery) {
    std::set<std::int64_t> merged;
    std::optional<StepId> step;
    for (const Backup& backup : backups) {
        Result<Library> source = Library::open(backup.file, Library::Use::Salvage);
        if (!merged.contains(backup.libraryId) && source && isWholeAndTrue(*source)) {
            merged.insert(backup.libraryId);
            const Merged done = mergeLibrary(library, *source, {}, step);
            step = done.applied.step;
            recovery.backup = done.steps > 0 && !recovery.backup ? backup : recovery.backup;
        }
    }
}

void countSounds(Library& library, Recovery& recovery) {
    const LibraryStatus status = statusOf(library);
    recovery.sounds = status.sounds;
    recovery.outdated = status.outdated;
    recovery.setAside = status.setAside;
}

void removeLibraryAt(const fs::path& file) {
    for (const char* suffix : {"", "-wal", "-shm", "-journal", "-lock"}) {
        fs::remove(file.string() + suffix);
    }
}

void rebuildAt(const fs::path& file, Inspected& found, const std::vector<Backup>& backups,
               Recovery& recovery) {
    removeLibraryAt(file);
    Library library(file, Library::Use::Create);
    library.database().waitForDiskOnlyAtEnd();
    rebuild(library, found.library ? &*found.library : nullptr, backups, recovery);
    if (found.isWhole) {
        mergeEarlierLibraries(library, backups, recovery);
    }
    countSounds(library, recovery);
}

fs::path keepDamaged(const fs::path& file) {
    fs::path kept = file.string() + ".damaged";
    for (int number = 2; !system::isGone(kept); ++number) {
        kept = file.string() + ".damaged-" + std::to_string(number);
    }
    for (const std::string suffix : {"-wal", "-shm", "-journal", ""}) {
        if (!system::isGone(file.string() + suffix)) {
            fs::rename(file.string() + suffix, kept.string() + suffix);
        }
    }
    fs::remove(file.string() + "-index");
    fs::remove(file.string() + "-meanings");
    return system::isGone(kept) ? fs::path() : kept;
}

std::string namesOf(const Losses& losses) {
    std::vector<std::string> names(losses.ofUserData.begin(), losses.ofUserData.end());
    names.insert(names.end(), losses.ofAnalyses.begin(), losses.ofAnalyses.end());
    return text::joinWith(names, ", ");
}

} // namespace

Result<Recovery> recoverLibrary(const fs::path& file, const fs::path& output) {
    const fs::path source = absolutePath(file);
    const bool isInPlace = output.empty();
    Recovery recovery{isInPlace ? source : absolutePath(output)};
    if (!isInPlace && !system::isGone(recovery.library)) {
        return Failure{recovery.library.string() + " exists; name a new file with --output"};
    }
    const bool isInUse = isInPlace && system::isLocked(source);
    Inspected found = inspect(source);
    const std::vector<Backup> backups = backupsFor(source, found);
    if (!found.library && backups.empty()) {
        return Failure{
            "nothing can be read of " + source.string() +
            ", and there is no backup beside it; check the path, or move it away and scan again"};
    }
    if (found.isWhole && isInPlace) {
        found.library.reset();
        Library library(source, backups.empty() ? Library::Use::Read : Library::Use::Write);
        mergeEarlierLibraries(library, backups, recovery);
        countSounds(library, recovery);
        return recovery;
    }
    if (isInPlace && (isInUse || !canBeWritten(source))) {
        return Failure{
            source.string() +
            (isInUse ? " is open in another program; close that, or" : " is read-only;") +
            " name a new file with --output"};
    }

    const fs::path target = realPath(recovery.library);
    const fs::path partial = target.string() + "-partial";
    try {
        rebuildAt(partial, found, backups, recovery);
    } catch (const std::runtime_error&) {
        removeLibraryAt(partial);
        throw;
    }
    found.library.reset();
    system::flushToDisk(partial);
    system::shareLike(partial, source);
    if (isInPlace) {
        recovery.damaged = keepDamaged(target);
    } else if (!found.isWhole && !system::isGone(source)) {
        recovery.damaged = source;
    }
    removeLibraryAt(target); // SQLite would apply a stale write-ahead log to the new file
    fs::rename(partial, target);
    removeLibraryAt(partial);
    shareCompanionsAlike(target);
    return recovery;
}

std::vector<std::string> reportOf(const Recovery& recovery) {
    std::vector<std::string> lines;
    const bool wasDamaged = !recovery.damaged.empty() || !recovery.unreadable.empty();
    if (!wasDamaged) {
        lines.emplace_back("The library is not damaged.");
    } else if (!recovery.unreadable.empty()) {
        lines.push_back("Could not be read, in whole or in part: " + namesOf(recovery.unreadable) +
                        ".");
    }
    if (recovery.backup) {
        std::string time = utcTextOf(recovery.backup->madeNs / 1000).substr(0, 16);
        std::ranges::replace(time, 'T', ' ');
        lines.push_back(
            "Your data was restored from the backup of " + time + " UTC" +
            (wasDamaged ? "." : ", which was made of an earlier library at this path."));
    }
    if (recovery.hasLostUserData()) {
        lines.push_back((recovery.backup ? "Of these, any that are newer than the backup are lost: "
                                         : "There is no backup, so some of these are lost: ") +
                        text::joinWith(recovery.lost, ", ") + ".");
    } else if (recovery.isBackupAlone) {
        lines.emplace_back("Any change that you made after that is lost.");
    } else if (wasDamaged) {
        lines.emplace_back(
            "All that you said was saved: every tag, rating, collection, correction and "
            "saved search, and the history.");
    }
    if (wasDamaged && recovery.setAside > 0) {
        lines.push_back("Set aside until a scan finds their audio: " +
                        std::to_string(recovery.setAside) + " of these.");
    }
    lines.push_back("Sounds in " + recovery.library.string() + ": " +
                    std::to_string(recovery.sounds) + ".");
    if (!recovery.unreadable.ofAnalyses.empty() || recovery.outdated > 0) {
        lines.emplace_back("The next scan analyses again what is missing.");
    }
    if (!recovery.damaged.empty()) {
        lines.push_back("The damaged file is kept as " + recovery.damaged.string() + ".");
    }
    return lines;
}

std::string warningOf(const Losses& losses, const fs::path& library) {
    return "the library " + library.string() + " is damaged; " +
           (losses.empty() ? "all that was asked for could be read"
                           : "not all could be read of its " + namesOf(losses)) +
           "; 'sonomorph-cli recover' rebuilds it, with its backups";
}

} // namespace sonomorph::db
