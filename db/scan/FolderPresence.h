#pragma once

#include "db/store/sounds/Folders.h"
#include "db/store/sounds/KnownFile.h"

namespace sonomorph::db {

/// Tells a file that was deleted from one on a drive that was unplugged. It looks at each library
/// folder once.
class FolderPresence {
public:
    explicit FolderPresence(const std::vector<Folder>& folders);

    /// A folder is offline if it is not there, cannot be read, is as empty as a mount point, or is
    /// no longer on the drive that its sounds were seen on.
    bool isOffline(FolderId folder);

    std::uint64_t deviceOf(FolderId folder);
    std::filesystem::path pathOf(FolderId folder, std::string_view relative) const;

    /// Looks for the file itself.
    Presence presenceOf(const KnownFile& file);

private:
    struct State {
        std::filesystem::path path;
        std::string drive;
        std::optional<bool> offline;
        std::optional<std::uint64_t> device;
    };
    std::map<FolderId, State> folders_;
};

/// Relocates folders whose drive has a new letter. Then records the drive of each folder whose
/// sounds are present, so that files saved at that path while the drive is away are not mistaken
/// for the folder.
void followDrives(Library& library);

/// Whether a folder can be listed and holds anything but hidden files.
bool holdsAnything(const std::filesystem::path& folder);

} // namespace sonomorph::db
