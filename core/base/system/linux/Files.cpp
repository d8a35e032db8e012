#include "core/base/system/Files.h"

#include "core/base/system/FileHandle.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <dirent.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <memory>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

namespace sonomorph::system {
namespace {

namespace fs = std::filesystem;

Failure lastFailure(const std::string& what) {
    return {what + ": " + std::generic_category().message(errno)};
}

EntryKind kindOf(unsigned mode) {
    if (S_ISREG(mode)) {
        return EntryKind::Regular;
    }
    if (S_ISDIR(mode)) {
        return EntryKind::Folder;
    }
    return S_ISLNK(mode) ? EntryKind::Link : EntryKind::Other;
}

/// Unsigned, so that a date centuries away wraps around rather than overflows.
std::int64_t sinceEpochNs(const timespec& time) {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(time.tv_sec) * 1'000'000'000U +
                                     static_cast<std::uint64_t>(time.tv_nsec));
}

FileStamp toStamp(const struct stat& status) {
    return {kindOf(status.st_mode),
            status.st_size,
            sinceEpochNs(status.st_mtim),
            static_cast<std::int64_t>(status.st_ino),
            status.st_dev,
            sinceEpochNs(status.st_ctim)};
}

/// Without O_NONBLOCK, a pipe put in a file's place would block for ever.
FileHandle openToRead(const fs::path& path) {
    return FileHandle(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
}

fs::path absoluteFromEnvironment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr && value[0] == '/' ? value : "";
}

fs::path userFolder(const char* variable, const char* belowHome) {
    if (fs::path folder = absoluteFromEnvironment(variable); !folder.empty()) {
        return folder;
    }
    fs::path home = absoluteFromEnvironment("HOME");
    if (home.empty()) {
        const passwd* user = ::getpwuid(::getuid());
        home = user != nullptr ? fs::path(user->pw_dir) : fs::current_path();
    }
    return home / belowHome;
}

} // namespace

std::optional<FileStamp> stampOf(const fs::path& path) {
    struct stat status{};
    if (::stat(path.c_str(), &status) != 0) {
        return std::nullopt;
    }
    return toStamp(status);
}

bool isGone(const fs::path& path) {
    return !stampOf(path) && (errno == ENOENT || errno == ENOTDIR);
}

Result<std::vector<FolderEntry>> readFolder(const fs::path& folder,
                                            const std::function<bool(std::string_view)>& isWanted) {
    const auto close = [](DIR* open) { ::closedir(open); };
    const std::unique_ptr<DIR, decltype(close)> stream(::opendir(folder.c_str()));
    if (!stream) {
        return lastFailure("cannot open the folder");
    }
    std::vector<FolderEntry> entries;
    const auto next = [&stream]() -> const dirent* {
        errno = 0;
        return ::readdir(stream.get());
    };
    for (const dirent* found = next(); found != nullptr; found = next()) {
        FolderEntry entry{found->d_name, {kindOf(DTTOIF(unsigned{found->d_type}))}};
        if (entry.name == "." || entry.name == "..") {
            continue;
        }
        entry.wanted = isWanted(entry.name);
        if (found->d_type == DT_UNKNOWN || (found->d_type == DT_REG && entry.wanted)) {
            struct stat status{};
            if (::fstatat(::dirfd(stream.get()), found->d_name, &status, AT_SYMLINK_NOFOLLOW) ==
                0) {
                entry.stamp = toStamp(status);
            } else if (errno == ENOENT) {
                continue;
            } else {
                break;
            }
        }
        entries.push_back(std::move(entry));
    }
    if (errno != 0) {
        return lastFailure("cannot list the folder");
    }
    std::ranges::sort(entries, {}, &FolderEntry::name);
    return entries;
}

bool isReadable(const fs::path& path) {
    char byte = 0;
    return ::pread(openToRead(path).get(), &byte, 1, 0) >= 0;
}

bool isWritable(const std::filesystem::path& path) {
    return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

bool isLocked(const std::filesystem::path& path) {
    const FileHandle file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct flock all{};
    all.l_type = F_WRLCK;
    return file && ::fcntl(file.get(), F_OFD_GETLK, &all) == 0 && all.l_type != F_UNLCK;
}

// A read lease is refused while the file is open for writing. If a writer breaks our brief lease,
// we get SIGURG, which is ignored by default. Network shares refuse leases for other reasons.
bool isOpenForWriting(const fs::path& path) {
    const FileHandle file = openToRead(path);
    return file && ::fcntl(file.get(), F_SETSIG, SIGURG) == 0 &&
           ::fcntl(file.get(), F_SETLEASE, F_RDLCK) != 0 && errno == EAGAIN &&
           !isOnNetworkShare(path);
}

void flushToDisk(const std::filesystem::path& path) {
    const FileHandle file(::open(path.c_str(), O_RDWR | O_CLOEXEC));
    if (!file || ::fsync(file.get()) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
    }
}

void replaceFile(const std::filesystem::path& file, const std::filesystem::path& target) {
    std::filesystem::rename(file, target);
}

std::string driveOf(const fs::path& path) {
    std::error_code ignored;
    fs::path point = fs::canonical(path, ignored);
    const std::optional<FileStamp> stamp = stampOf(point);
    while (stamp && point.has_relative_path() &&
           stampOf(point.parent_path()).value_or(FileStamp{}).device == stamp->device) {
        point = point.parent_path();
    }
    return point;
}

std::vector<fs::path> underOtherLetters(const fs::path& /*path*/) {
    return {};
}

bool isOnNetworkShare(const fs::path& path) {
    // FUSE (which includes virtiofs) and 9p count too, since they may lead to another machine.
    constexpr auto shares = std::to_array<std::uint32_t>(
        {NFS_SUPER_MAGIC, SMB_SUPER_MAGIC, SMB2_SUPER_MAGIC, CIFS_SUPER_MAGIC, CEPH_SUPER_MAGIC,
         AFS_SUPER_MAGIC, AFS_FS_MAGIC, FUSE_SUPER_MAGIC, V9FS_MAGIC});
    struct statfs status{};
    return ::statfs(path.c_str(), &status) == 0 &&
           std::ranges::count(shares, static_cast<std::uint32_t>(status.f_type)) > 0;
}

fs::path userDataFolder() {
    return userFolder("XDG_DATA_HOME", ".local/share");
}

fs::path userSettingsFolder() {
    return userFolder("XDG_CONFIG_HOME", ".config");
}

void makePrivateFolder(const fs::path& folder) {
    fs::create_directories(folder);
    struct stat status{};
    if (::stat(folder.c_str(), &status) != 0 || status.st_uid != ::geteuid()) {
        throw std::runtime_error(folder.string() + " belongs to another user; remove it");
    }
    fs::permissions(folder, fs::perms::owner_all);
}

void makePrivateFile(const fs::path& file) {
    const FileHandle made(::open(file.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
}

void shareLike(const fs::path& path, const fs::path& model) {
    struct stat wanted{};
    struct stat own{};
    if (::stat(model.c_str(), &wanted) != 0 || ::stat(path.c_str(), &own) != 0) {
        return;
    }
    mode_t mode = (wanted.st_mode & 0066U) | 0600U;
    if (own.st_gid != wanted.st_gid &&
        ::chown(path.c_str(), static_cast<uid_t>(-1), wanted.st_gid) != 0) {
        mode &= ~0060U; // these rights were meant for another group
    }
    if (S_ISDIR(own.st_mode)) {
        mode |= (mode & 0444U) >> 2U;
    }
    if (mode != (own.st_mode & 0777U)) {
        ::chmod(path.c_str(), mode);
    }
}

std::string userAtHost() {
    std::array<char, 4096> text{};
    passwd entry{};
    passwd* found = nullptr;
    ::getpwuid_r(::getuid(), &entry, text.data(), text.size(), &found);
    const std::string user = found != nullptr ? found->pw_name : std::to_string(::getuid());
    std::array<char, 256> host{};
    ::gethostname(host.data(), host.size() - 1);
    return user + '@' + host.data();
}

fs::path demoSoundFolder() {
    return "/usr/share/sonic-pi/samples";
}

} // namespace sonomorph::system
