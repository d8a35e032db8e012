#include "core/base/system/FileLock.h"

#include "core/base/system/windows/Win32.h"

namespace sonomorph::system {

void FileLock::unlock() noexcept {
    OVERLAPPED place = win32::at(static_cast<std::uint64_t>(slot_));
    ::UnlockFileEx(handle_.get(), 0, 1, 0, &place);
}

bool FileLock::acquire(bool waits) {
    if (!handle_) {
        handle_ = win32::open(file_, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS);
    }
    OVERLAPPED place = win32::at(static_cast<std::uint64_t>(slot_));
    const DWORD flags = LOCKFILE_EXCLUSIVE_LOCK | (waits ? 0U : LOCKFILE_FAIL_IMMEDIATELY);
    if (handle_ && ::LockFileEx(handle_.get(), flags, 0, 1, 0, &place) != 0) {
        return true;
    }
    const DWORD cause = ::GetLastError();
    if (handle_ && !waits && cause == ERROR_LOCK_VIOLATION) {
        return false;
    }
    throw failure(win32::message(cause));
}

} // namespace sonomorph::system
