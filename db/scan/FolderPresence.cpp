#include "db/scan/FolderPresence.h"

#include "core/decoding/SoundFileName.h"
#include "core/system/Files.h"
#include "db/library/Paths.h"
#include "db/sql/Transaction.h"

#include <algorithm>

namespace sonomorph::db {

namespace fs = std::filesystem;

namespace {

/// By its oldest sounds, as any strays come later.
bool holdsItsSounds(Database& database, const Folder& folder) {
    const std::vector<std::string> paths = database.column<std::string>(
        "SELECT path FROM sound WHERE folder_id = ? AND presence <> 'missing' ORDER BY id LIMIT 64",
        folder.id);
    const std::ptrdiff_t gone = std::ranges::count_if(paths, [&](const std::string& path) -> bool {
        return !system::stampOf(joinPath(folder.path.native(), path));
    });
    return paths.empty() || 2 * gone < std::ssize(paths);
}

} // namespace

FolderPresence::FolderPresence(const std::vector<Folder>& folders) {
    for (const Folder& folder : folders) {
        folders_[folder.id] = {folder.path, folder.mountPoint};
    }
}

bool FolderPresence::isOffline(FolderId folder) {
    State& state = folders_[folder];
    if (!state.offline) {
        state.offline =
            !holdsAnything(state.path) ||
            (!state.mountPoint.empty() && system::mountPointOf(state.path) != state.mountPoint);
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
    return found == folders_.end() ? "" : joinPath(found->second.path.native(), relative);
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
    // Its drive was mounted or linked inside the folder. If it still is, some of the path is on it.
    while (path.has_relative_path() && !system::stampOf(path)) {
        path = path.parent_path();
    }
    return system::stampOf(path).value_or(system::FileStamp{}).device == deviceOf(file.folder)
               ? Presence::Offline
               : Presence::Missing;
}

void noteMountPoints(Library& library) {
    Database& database = library.database();
    for (const Folder& folder : listFolders(library)) {
        const fs::path now = system::mountPointOf(folder.path);
        if (now != folder.mountPoint && holdsAnything(folder.path) &&
            holdsItsSounds(database, folder)) {
            Transaction transaction(database, Transaction::Mode::Write);
            database.run("UPDATE folder SET mount_point = ? WHERE id = ? AND path = ?",
                         now.native(), folder.id, folder.path.native());
            transaction.commit();
        }
    }
}

bool holdsAnything(const fs::path& folder) {
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); entry != fs::directory_iterator();
         entry.increment(error)) {
        const std::string name = entry->path().filename();
        if (!name.starts_with('.') && !decoding::isSystemFolderName(name)) {
            return true;
        }
    }
    return false;
}

} // namespace sonomorph::db
