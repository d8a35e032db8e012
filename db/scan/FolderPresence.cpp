#include "db/scan/FolderPresence.h"

#include "core/base/system/Files.h"
#include "core/media/decoding/SoundFileName.h"
#include "db/store/file/Revision.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::db {

namespace fs = std::filesystem;

namespace {

/// Whether most of the folder's oldest sounds are there. Newer ones could be strays.
bool holdsItsSounds(Database& database, const Folder& folder) {
    const std::vector<std::string> paths = oldestPathsIn(database, folder.id, 64);
    const std::ptrdiff_t gone = std::ranges::count_if(paths, [&](const std::string& path) -> bool {
        return !system::stampOf(pathBelow(folder.path, path));
    });
    return paths.empty() || 2 * gone < std::ssize(paths);
}

/// Cloned drives share a serial number, so the folder moves only if exactly one drive fits.
void relocateWithDrive(Library& library, const Folder& folder) {
    std::vector<fs::path> places = system::underOtherLetters(folder.path);
    std::erase_if(places, [&](const fs::path& place) {
        return system::driveOf(place) != folder.drive ||
               !holdsItsSounds(library.database(), {folder.id, place});
    });
    if (places.size() == 1) {
        // Refused if that is another of the library's folders, and then this one stays offline.
        Revision revision(library.database());
        if (moveFolder(revision, folder, places.front())) {
            revision.commit();
        }
    }
}

} // namespace

FolderPresence::FolderPresence(const std::vector<Folder>& folders) {
    for (const Folder& folder : folders) {
        folders_[folder.id] = {folder.path, folder.drive};
    }
}

bool FolderPresence::isOffline(FolderId folder) {
    State& state = folders_[folder];
    if (!state.offline) {
        state.offline = !holdsAnything(state.path) ||
                        (!state.drive.empty() && system::driveOf(state.path) != state.drive);
    }
    return *state.offline;
}

std::uint64_t FolderPresence::deviceOf(FolderId folder) {
    State& state = folders_[folder];
    if (!state.device) {
        state.device = system::stampOf(state.path).value_or(system::FileStamp{}).device;
    }
    return *state.device;
}

fs::path FolderPresence::pathOf(FolderId folder, std::string_view relative) const {
    const auto found = folders_.find(folder);
    return found == folders_.end() ? fs::path() : pathBelow(found->second.path, relative);
}

Presence FolderPresence::presenceOf(const KnownFile& file) {
    if (isOffline(file.folder)) {
        return Presence::Offline;
    }
    fs::path path = pathOf(file.folder, file.path);
    if (system::stampOf(path)) {
        return Presence::Present;
    }
    if (!system::isGone(path)) {
        return Presence::Offline;
    }
    if (!file.otherDrive) {
        return Presence::Missing;
    }
    // Its drive was mounted or linked inside the folder: check its nearest existing ancestor.
    while (path.has_relative_path() && !system::stampOf(path)) {
        path = path.parent_path();
    }
    return system::stampOf(path).value_or(system::FileStamp{}).device == deviceOf(file.folder)
               ? Presence::Offline
               : Presence::Missing;
}

void followDrives(Library& library) {
    Database& database = library.database();
    for (const Folder& folder : listFolders(library)) {
        if (!folder.drive.empty() && system::driveOf(folder.path) != folder.drive) {
            relocateWithDrive(library, folder);
        }
    }
    for (const Folder& folder : listFolders(library)) {
        const std::string now = system::driveOf(folder.path);
        if (now != folder.drive && holdsAnything(folder.path) && holdsItsSounds(database, folder)) {
            noteDrive(database, folder, now);
        }
    }
}

bool holdsAnything(const fs::path& folder) {
    const Result<std::vector<system::FolderEntry>> entries =
        system::readFolder(folder, [](std::string_view /*name*/) { return false; });
    return entries && std::ranges::any_of(*entries, [](const system::FolderEntry& entry) {
               return !entry.name.starts_with('.') && !decoding::isSystemFolderName(entry.name);
           });
}

} // namespace sonomorph::db
