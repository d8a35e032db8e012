#include "core/base/system/ReadOnlyFile.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace sonomorph::system {

Result<ReadOnlyFile> ReadOnlyFile::open(const std::filesystem::path& path) {
    const auto openFailure = [](int error) -> Failure {
        if (error == ENOENT || error == ENOTDIR) {
            return {Wording::gone};
        }
        return {error == EACCES ? Wording::forbidden
                                : Wording::other + std::generic_category().message(error)};
    };
    struct stat status{};
    if (stat(path.c_str(), &status) != 0) {
        return openFailure(errno);
    }
    if (!S_ISREG(status.st_mode)) {
        return Failure{S_ISDIR(status.st_mode) ? Wording::folder : Wording::device};
    }
    FileHandle handle(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
    if (!handle || fstat(handle.get(), &status) != 0) {
        return openFailure(errno);
    }
    return ReadOnlyFile(std::move(handle), static_cast<std::uint64_t>(status.st_size));
}

std::size_t ReadOnlyFile::read(std::uint64_t offset, std::span<char> buffer,
                               std::string& fault) const {
    std::size_t done = 0;
    while (done < buffer.size()) {
        const ssize_t count = pread(handle_.get(), &buffer[done], buffer.size() - done,
                                    static_cast<off_t>(offset + done));
        if (count > 0) {
            done += static_cast<std::size_t>(count);
        } else if (count == 0 || errno != EINTR) {
            fault = count == 0 ? Wording::shortened : std::generic_category().message(errno);
            break;
        }
    }
    return done;
}

} // namespace sonomorph::system
