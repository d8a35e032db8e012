#include "core/system/FileLock.h"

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

void FileLock::lock() {
    acquire(F_OFD_SETLKW);
}

bool FileLock::tryLock() {
    return acquire(F_OFD_SETLK);
}

void FileLock::unlock() noexcept {
    setLock(handle_, F_OFD_SETLK, F_UNLCK, slot_);
}

bool FileLock::acquire(int command) {
    if (!handle_) {
        handle_ = FileHandle(::open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    }
    if (handle_ && setLock(handle_, command, F_WRLCK, slot_)) {
        return true;
    }
    const int cause = errno;
    if (handle_ && command == F_OFD_SETLK && (cause == EAGAIN || cause == EACCES)) {
        return false;
    }
    throw std::runtime_error("cannot lock " + file_.string() + " (" +
                             std::generic_category().message(cause) +
                             "); keep the library in a folder that you can write to");
}

} // namespace sonomorph::system
