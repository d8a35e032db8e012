#include "core/base/system/NewFile.h"

#include <cerrno>
#include <cstdio>
#include <fcntl.h>
#include <unistd.h>

namespace sonomorph::system {
namespace {

Failure cannotWriteIn(const std::filesystem::path& folder) {
    return {"cannot write in " + folder.string() + ": " + std::generic_category().message(errno)};
}

std::string pathOfHandle(const FileHandle& file) {
    return "/proc/self/fd/" + std::to_string(file.get());
}

/// Some drives lack each of these methods. The last briefly reserves the name with an empty file.
bool renameUnlessTaken(const char* from, const char* to) {
    if (::renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0) {
        return true;
    }
    if (errno == EEXIST) {
        return false;
    }
    return ::link(from, to) == 0 ||
           (FileHandle(::open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) &&
            ::rename(from, to) == 0);
}

} // namespace

Result<NewFile> NewFile::openIn(const std::filesystem::path& folder, std::filesystem::path hidden) {
    FileHandle file(::open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (file && ::access(pathOfHandle(file).c_str(), F_OK) == 0) {
        return NewFile(std::move(file), folder, {});
    }
    file = FileHandle(::open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file) {
        return cannotWriteIn(folder);
    }
    return NewFile(std::move(file), folder, std::move(hidden));
}

NewFile::~NewFile() {
    if (!hidden_.empty()) {
        ::unlink(hidden_.c_str());
    }
}

std::optional<Failure> NewFile::writeAt(std::uint64_t offset, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count =
            ::pwrite(file_.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset));
        if (count >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(count));
            offset += static_cast<std::uint64_t>(count);
        } else if (errno != EINTR) {
            return cannotWriteIn(folder_);
        }
    }
    return std::nullopt;
}

Result<bool> NewFile::publishAs(const std::filesystem::path& path) {
    if (::fdatasync(file_.get()) != 0 && errno != EINVAL) {
        return cannotWriteIn(folder_);
    }
    const bool isNamed = hidden_.empty() ? ::linkat(AT_FDCWD, pathOfHandle(file_).c_str(), AT_FDCWD,
                                                    path.c_str(), AT_SYMLINK_FOLLOW) == 0
                                         : renameUnlessTaken(hidden_.c_str(), path.c_str());
    if (!isNamed && errno != EEXIST) {
        return cannotWriteIn(folder_);
    }
    return isNamed;
}

} // namespace sonomorph::system
