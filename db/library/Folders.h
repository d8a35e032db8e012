#pragma once

#include "db/library/Library.h"
#include "db/store/Ids.h"

#include <optional>
#include <vector>

namespace sonomorph::db {

/// A folder that the user added. None lies inside another.
struct Folder {
    FolderId id{};
    std::filesystem::path path; ///< absolute, with links as the user gave them
    bool offline = false;       ///< as the last scan found it
    std::string drive;          ///< `system::driveOf` where its sounds were last seen, if known
};

/// By path.
std::vector<Folder> listFolders(Library& library);

struct FolderCount {
    std::filesystem::path path;
    std::size_t sounds = 0; ///< searchable, at any depth
    bool hasSubfolders = false;
};

/// The folders directly inside `parent` that hold sounds; with an empty path, the added folders.
std::vector<FolderCount> listSubfolders(Library& library, const std::filesystem::path& parent);

/// None if the path is a folder that is in reach.
std::optional<Failure> whyNoFolder(const std::filesystem::path& path);

/// Adds a folder without looking at it, and returns the library folder that now holds it: itself,
/// or a known one around it. Known folders inside it become part of it, with all their sounds.
Folder addFolder(Library& library, const std::filesystem::path& path);

/// Says that a library folder is now at another path. Its sounds keep all that is known of them.
Result<Folder> relocateFolder(Library& library, const std::filesystem::path& from,
                              const std::filesystem::path& to);

/// Forgets a library folder, its sounds and what the user said about them, for good; returns how
/// many sounds that were. No file is touched.
Result<std::size_t> removeFolder(Library& library, const std::filesystem::path& path);

/// Forgets the missing sounds for good, never those offline, and returns their number.
std::size_t purgeMissing(Library& library);

} // namespace sonomorph::db
