#include "db/scan/Reach.h"

#include "core/decoding/SoundFileName.h"
#include "core/system/Files.h"
#include "db/library/Paths.h"

namespace sonomorph {

namespace fs = std::filesystem;

Reach::Reach(const std::vector<Folder>& folders) {
    for (const Folder& folder : folders) {
        folders_[folder.id].path = folder.path;
    }
}

bool Reach::isOffline(FolderId folder) {
    State& state = folders_[folder];
    if (!state.offline) {
        state.offline = !holdsAnything(state.path);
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
