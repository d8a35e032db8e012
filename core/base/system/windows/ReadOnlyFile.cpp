#include "core/base/system/ReadOnlyFile.h"

#include "core/base/system/windows/Win32.h"

#include <algorithm>

namespace sonomorph::system {

Result<ReadOnlyFile> ReadOnlyFile::open(const std::filesystem::path& path) {
    FileHandle handle = win32::open(path, GENERIC_READ);
    const DWORD error = ::GetLastError();
    BY_HANDLE_FILE_INFORMATION about{};
    if (!handle) {
        if (win32::meansGone(error)) {
            return Failure{Wording::gone};
        }
        if (error == ERROR_SHARING_VIOLATION) {
            return Failure{"another program has the file open, and does not share it"};
        }
        return Failure{error == ERROR_ACCESS_DENIED ? Wording::forbidden
                                                    : Wording::other + win32::message(error)};
    }
    if (::GetFileType(handle.get()) != FILE_TYPE_DISK ||
        ::GetFileInformationByHandle(handle.get(), &about) == 0) {
        return Failure{Wording::device};
    }
    if ((about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
        return Failure{Wording::folder};
    }
    return ReadOnlyFile(std::move(handle),
                        std::uint64_t{about.nFileSizeHigh} << 32U | about.nFileSizeLow);
}

std::size_t ReadOnlyFile::read(std::uint64_t offset, std::span<char> buffer,
                               std::string& fault) const {
    constexpr std::size_t mostAtOnce = 1 << 24;
    std::size_t done = 0;
    while (done < buffer.size()) {
        OVERLAPPED place = win32::at(offset + done);
        DWORD count = 0;
        const bool isRead =
            ::ReadFile(handle_.get(), &buffer[done],
                       static_cast<DWORD>(std::min(buffer.size() - done, mostAtOnce)), &count,
                       &place) != 0;
        if (count == 0) {
            fault = isRead || ::GetLastError() == ERROR_HANDLE_EOF ? Wording::shortened
                                                                   : win32::message();
            break;
        }
        done += count;
    }
    return done;
}

} // namespace sonomorph::system
