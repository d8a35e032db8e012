#include "core/base/system/FileLock.h"

#include <cerrno>
#include <fcntl.h>
#include <system_error>

namespace sonomorph::system {
namespace {

bool setLock(const FileHandle& handle, int command, short type, int slot) {
    struct flock range{};
    range.l_type = type;
    range.l_whence = SEEK_SET;
    range.l_start = slot;
    range.l_len = 1;
    while (::fcntl(handle.get(), command, &range) != 0) {
        if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

} // namespace

void FileLock::unlock() noexcept {
    setLock(handle_, F_OFD_SETLK, F_UNLCK, slot_);
}

bool FileLock::acquire(bool waits) {
    if (!handle_) {
        handle_ = FileHandle(::open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    }
    if (handle_ && setLock(handle_, waits ? F_OFD_SETLKW : F_OFD_SETLK, F_WRLCK, slot_)) {
        return true;
    }
    const int cause = errno;
    if (handle_ && !waits && (cause == EAGAIN || cause == EACCES)) {
        return false;
    }
    throw failure(std::generic_category().message(cause));
}

} // namespace sonomorph::system
