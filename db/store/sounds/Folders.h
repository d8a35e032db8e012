#pragma once

#include "db/store/file/Library.h"
#include "db/store/sounds/Ids.h"

#include <optional>
#include <vector>

namespace sonomorph::db {

class Revision;

/// A folder that the user added. None lies inside another.
struct Folder {
    FolderId id{};
    std::filesystem::path path; ///< absolute, with links as the user gave them
    bool offline = false;       ///< as the last scan found it
    std::string drive;          ///< `system::driveOf` where its sounds were last seen, if known
    std::int64_t addedUs = 0;
    std::optional<StepId> mergedBy; ///< it came from another library, and the user has not added it
    std::optional<StepId> removedBy;
};

/// By path.
std::vector<Folder> listFolders(Library& library);

/// The same with the removed ones.
std::vector<Folder> listAllFolders(Database& database);

struct FolderCount {
    std::filesystem::path path;
    std::size_t sounds = 0; ///< searchable, at any depth
    bool hasSubfolders = false;
};

/// The folders directly inside `parent` that hold sounds; with an empty path, the added folders.
std::vector<FolderCount> listSubfolders(Library& library, const std::filesystem::path& parent);

/// Why the path is not a reachable folder; none if it is one.
std::optional<Failure> whyNoFolder(const std::filesystem::path& path);

/// Adds a folder without looking at it, and returns the library folder that now holds it: itself,
/// or a known one around it. Known folders inside it become part of it, with all their sounds.
Folder addFolder(Library& library, const std::filesystem::path& path);

/// The same within a transaction, with the path, `addedUs` and `mergedBy` of `wanted`. If it has
/// `removedBy`, it is stored as removed and absorbs no other folder.
Folder addFolder(Revision& revision, const Folder& wanted);

/// Undoes a folder's removal.
void restoreFolder(Revision& revision, FolderId folder);

/// Stores its `addedUs`, `mergedBy` and `removedBy`.
void updateFolder(Database& database, const Folder& folder);

void setOffline(Database& database, FolderId folder, bool isOffline);

/// Stores the folder's `drive` in its own transaction, unless it has been relocated meanwhile.
void noteDrive(Database& database, const Folder& folder, const std::string& drive);

/// The relative paths of the folder's oldest sounds, except missing ones.
std::vector<std::string> oldestPathsIn(Database& database, FolderId folder, std::size_t most);

/// The library folder that a path names, however links or another system spell it.
Result<Folder> addedFolderAt(Database& database, const std::filesystem::path& path);

/// Records that a library folder has moved. Its sounds keep all their data.
Result<Folder> moveFolder(Revision& revision, const Folder& folder,
                          const std::filesystem::path& to);

} // namespace sonomorph::db
