#pragma once

#include "core/base/Result.h"

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

namespace sonomorph::system {

enum class EntryKind : std::uint8_t { Regular, Folder, Link, Other };

/// What the system knows of a file without opening it.
struct FileStamp {
    EntryKind kind = EntryKind::Other;
    std::int64_t sizeBytes = 0;
    std::int64_t modifiedNs = 0;
    std::int64_t inode = 0;
    std::uint64_t device = 0;
    /// When the content or the attributes last changed. Unlike `modifiedNs`, no program can set it.
    std::int64_t changedNs = 0;

    bool operator==(const FileStamp&) const = default;
};

/// Follows links. None if the path leads nowhere or is out of reach.
std::optional<FileStamp> stampOf(const std::filesystem::path& path);

/// Whether the system says that nothing is at the path, rather than that it cannot tell.
bool isGone(const std::filesystem::path& path);

struct FolderEntry {
    std::string name;
    FileStamp stamp;     ///< only the kind is filled in, except for wanted regular files
    bool wanted = false; ///< as `isWanted` said
};

/// The entries of a folder by name, without following links.
Result<std::vector<FolderEntry>> readFolder(const std::filesystem::path& folder,
                                            const std::function<bool(std::string_view)>& isWanted);

/// Whether a regular file can be opened and its start read.
bool isReadable(const std::filesystem::path& path);

/// Whether this user may write to a file, or make files in a folder.
bool isWritable(const std::filesystem::path& path);

/// Whether any program holds a lock on part of the file. The call drops this process's own SQLite
/// locks on the file, so close any connections to it first.
bool isLocked(const std::filesystem::path& path);

/// Whether a program has the file open to write to it. False also if the system will not say.
bool isOpenForWriting(const std::filesystem::path& path);

/// Returns once what was written to a file would outlast a power cut. Throws if it would not.
void flushToDisk(const std::filesystem::path& path);

/// Moves `file` over `target`. Programs that have `target` open go on reading the old content.
/// Throws on failure.
void replaceFile(const std::filesystem::path& file, const std::filesystem::path& target);

/// A hash of all the bytes of a regular file. `goOn` is called between blocks; false cancels.
Result<std::uint64_t> hashFile(const std::filesystem::path& path,
                               const std::function<bool()>& goOn);

/// Identifies the drive that holds the path: by its mount point on Linux, and by its serial number
/// on Windows. Empty if the path does not exist.
std::string driveOf(const std::filesystem::path& path);

/// The same path under every other drive letter where it exists. Empty on Linux.
std::vector<std::filesystem::path> underOtherLetters(const std::filesystem::path& path);

bool isOnNetworkShare(const std::filesystem::path& path);

/// Where this user's programs keep their data.
std::filesystem::path userDataFolder();

/// Where this user's programs keep their settings.
std::filesystem::path userSettingsFolder();

/// Makes a folder if need be, and closes it to other users. Throws if it is another user's.
void makePrivateFolder(const std::filesystem::path& folder);

/// Makes an empty file that only its owner can read, unless something is at the path.
void makePrivateFile(const std::filesystem::path& file);

/// Gives a file or a folder the same read and write permissions as the file `model`. Does nothing
/// if this user may not change them, or if the drive has no permissions.
void shareLike(const std::filesystem::path& path, const std::filesystem::path& model);

/// "ann@studio": who is logged in, and on which machine.
std::string userAtHost();

/// Where Sonic Pi keeps its samples, if it is installed.
std::filesystem::path demoSoundFolder();

} // namespace sonomorph::system
