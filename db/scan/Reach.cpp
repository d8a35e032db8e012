#include "db/scan/Reach.h"

#include "core/decoding/SoundFileName.h"
#include "core/system/Files.h"
#include "db/library/Paths.h"
#include "db/sql/Transaction.h"

#include <algorithm>

namespace sonomorph {

namespace fs = std::filesystem;

namespace {

/// By its oldest sounds, as any strays come later.
bool holdsItsSounds(Database& database, const Folder& folder) {
    const std::vector<std::string> paths = database.column<std::string>(
        "SELECT path FROM sound WHERE folder_id = ? AND presence <> 'missing' ORDER BY id LIMIT 64",
        folder.id);
    const std::ptrdiff_t gone = std::ranges::count_if(paths, [&](const std::string& path) -> bool {
        return !stampOf(joinPath(folder.path.native(), path));
    });
    return paths.empty() || 2 * gone < std::ssize(paths);
}

} // namespace

Reach::Reach(const std::vector<Folder>& folders) {
    for (const Folder& folder : folders) {
        folders_[folder.id] = {folder.path, folder.mountPoint};
    }
}

bool Reach::isOffline(FolderId folder) {
    State& state = folders_[folder];
    if (!state.offline) {
        state.offline = !holdsAnything(state.path) ||
                        (!state.mountPoint.empty() && mountPointOf(state.path) != state.mountPoint);
    }
    return *state.offline;
}

std::uint64_t Reach::deviceOf(FolderId folder) {
    State& state = folders_[folder];
    if (!state.device) {
        state.device = stampOf(state.path).value_or(FileStamp{}).device;
    }
    return *state.device;
}

fs::path Reach::pathOf(FolderId folder, std::string_view relative) const {
    const auto found = folders_.find(folder);
    return found == folders_.end() ? "" : joinPath(found->second.path.native(), relative);
}

Presence Reach::presenceOf(const KnownFile& file) {
    if (isOffline(file.folder)) {
        return Presence::Offline;
    }
    fs::path path = pathOf(file.folder, file.path);
    if (stampOf(path)) {
        return Presence::Present;
    }
    if (!isGone(path)) {
        return Presence::Offline;
    }
    if (!file.otherDrive) {
        return Presence::Missing;
    }
    // Its drive was mounted or linked inside the folder. If it still is, some of the path is on it.
    while (path.has_relative_path() && !stampOf(path)) {
        path = path.parent_path();
    }
    return stampOf(path).value_or(FileStamp{}).device == deviceOf(file.folder) ? Presence::Offline
                                                                               : Presence::Missing;
}

void noteMountPoints(Library& library) {
    Database& database = library.database();
    for (const Folder& folder : listFolders(library)) {
        const fs::path now = mountPointOf(folder.path);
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
        if (!name.starts_with('.') && !isSystemFolderName(name)) {
            return true;
        }
    }
    return false;
}

} // namespace sonomorph
