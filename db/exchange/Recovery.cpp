#include "db/exchange/Recovery.h"

#include "core/system/Files.h"
#include "core/text/Join.h"
#include "db/exchange/Merge.h"
#include "db/library/Paths.h"
#include "db/library/Status.h"

#include <algorithm>

namespace sonomorph::db {
namespace {

namespace fs = std::filesystem;

/// What can be told of the file before anything is built.
struct Wreck {
    std::optional<Library> library;
    bool isWhole = false;
    std::optional<std::int64_t> id;
    std::optional<std::int64_t> revision;
};

Wreck inspect(const fs::path& file) {
    Wreck wreck;
    if (system::isGone(file)) {
        return wreck;
    }
    try {
        Database& database = wreck.library.emplace(file, Library::Use::Salvage).database();
        succeeds([&] {
            wreck.id = database.integer("SELECT library_id FROM state");
            wreck.revision = database.integer("SELECT revision FROM state");
            wreck.isWhole = wreck.id && checkIntegrity(*wreck.library).empty();
        });
    } catch (const DamagedLibrary&) {
        wreck.library.reset();
    }
    return wreck;
}

/// The best first.
std::vector<Backup> backupsFor(const fs::path& file, const Wreck& wreck) {
    std::vector<Backup> backups = listBackups(file);
    const auto isOwn = [&](const Backup& backup) { return backup.libraryId == wreck.id; };
    if (wreck.isWhole) {
        std::erase_if(backups, isOwn);
        return backups;
    }
    std::ranges::stable_partition(backups, isOwn);
    const fs::path beforeUpgrade = file.string() + ".v1.backup";
    if (const std::optional<system::FileStamp> stamp = system::stampOf(beforeUpgrade)) {
        backups.push_back({beforeUpgrade, 0, stamp->modifiedNs});
    }
    return backups;
}

/// Goes back until it has taken in one that is whole.
void restoreInto(Library& library, const std::vector<Backup>& backups, const Wreck& wreck,
                 Recovery& recovery) {
    for (const Backup& backup : backups) {
        Result<Library> source = Library::open(backup.file, Library::Use::Salvage);
        if (source && mergeLibrary(library, *source, {}).losses.ofUserData.empty()) {
            recovery.backup = backup;
            succeeds([&] {
                recovery.isBackupCurrent =
                    backup.libraryId == wreck.id &&
                    source->database().integer("SELECT revision FROM state") == wreck.revision;
            });
            return;
        }
    }
}

void countSounds(Library& library, Recovery& recovery) {
    const LibraryStatus status = statusOf(library);
    recovery.sounds = status.sounds;
    recovery.outdated = status.outdated;
}

void removeLibraryAt(const fs::path& file) {
    for (const char* suffix : {"", "-wal", "-shm", "-journal", "-lock"}) {
        fs::remove(file.string() + suffix);
    }
}

void rebuild(const fs::path& file, Wreck& wreck, const std::vector<Backup>& backups,
             Recovery& recovery) {
    removeLibraryAt(file);
    Library library(file, Library::Use::Create);
    if (wreck.library) {
        recovery.unreadable = mergeLibrary(library, *wreck.library, {}).losses;
    } else {
        recovery.unreadable = {{"all of your data"}, {"all analyses"}};
    }
    if (wreck.isWhole || !recovery.unreadable.ofUserData.empty()) {
        restoreInto(library, backups, wreck, recovery);
    }
    // It goes on with the line of backups that it came from.
    if (const std::int64_t id = wreck.id.value_or(recovery.backup.value_or(Backup()).libraryId);
        id != 0 && !recovery.hasLostUserData()) {
        library.database().run("UPDATE state SET library_id = ?", id);
    }
    countSounds(library, recovery);
}

fs::path setAside(const fs::path& file) {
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
    Wreck wreck = inspect(source);
    const std::vector<Backup> backups = backupsFor(source, wreck);
    if (!wreck.library && backups.empty()) {
        return Failure{
            "nothing can be read of " + source.string() +
            ", and there is no backup beside it; check the path, or move it away and scan again"};
    }
    if (wreck.isWhole && isInPlace) {
        wreck.library.reset();
        Library library(source, backups.empty() ? Library::Use::Read : Library::Use::Write);
        restoreInto(library, backups, wreck, recovery);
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
        rebuild(partial, wreck, backups, recovery);
    } catch (const std::runtime_error&) {
        removeLibraryAt(partial);
        throw;
    }
    wreck.library.reset();
    if (isInPlace) {
        recovery.damaged = setAside(target);
    } else if (!wreck.isWhole && !system::isGone(source)) {
        recovery.damaged = source;
    }
    removeLibraryAt(target); // a stray log would be taken for the new file's own
    fs::rename(partial, target);
    removeLibraryAt(partial);
    return recovery;
}

std::vector<std::string> reportOf(const Recovery& recovery) {
    std::vector<std::string> lines;
    if (recovery.damaged.empty() && recovery.unreadable.empty()) {
        lines.emplace_back("The library is not damaged.");
    } else if (recovery.unreadable.empty()) {
        lines.emplace_back("Nothing was lost: the damage lay in what can be rebuilt.");
    } else {
        lines.push_back("Could not be read, in whole or in part: " + namesOf(recovery.unreadable) +
                        ".");
    }
    if (recovery.backup) {
        const char* const ifOlder = recovery.unreadable.empty()
                                        ? ", which was made of an earlier library at this path."
                                        : "; any later change to what could not be read is lost.";
        lines.push_back("Your data was restored from the backup of " +
                        timeTextOf(recovery.backup->madeNs) + " UTC" +
                        (recovery.isBackupCurrent ? ", which held all of it." : ifOlder));
    } else if (recovery.hasLostUserData()) {
        lines.push_back("There is no backup, so what could not be read of these is lost: " +
                        text::joinWith(recovery.unreadable.ofUserData, ", ") + ".");
    } else if (!recovery.damaged.empty()) {
        lines.emplace_back(
            "All your tags, ratings, collections, corrections and saved searches were saved.");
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
