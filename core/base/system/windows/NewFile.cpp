#include "core/base/system/NewFile.h"

#include "core/base/system/Paths.h"
#include "core/base/system/windows/Win32.h"

namespace sonomorph::system {
namespace {

Failure cannotWriteIn(const std::filesystem::path& folder) {
    const std::string cause = win32::message();
    return {"cannot write in " + textOf(folder) + ": " + cause};
}

} // namespace

Result<NewFile> NewFile::openIn(const std::filesystem::path& folder, std::filesystem::path hidden) {
    FileHandle file = win32::open(hidden, GENERIC_WRITE, CREATE_NEW);
    if (!file) {
        return cannotWriteIn(folder);
    }
    return NewFile(std::move(file), folder, std::move(hidden));
}

NewFile::~NewFile() {
    if (!hidden_.empty()) {
        file_ = {};
        ::DeleteFileW(win32::extended(hidden_).c_str());
    }
}

std::optional<Failure> NewFile::writeAt(std::uint64_t offset, std::string_view bytes) {
    constexpr std::size_t mostAtOnce = 1 << 24;
    while (!bytes.empty()) {
        OVERLAPPED place = win32::at(offset);
        DWORD count = 0;
        if (::WriteFile(file_.get(), bytes.data(),
                        static_cast<DWORD>(std::min(bytes.size(), mostAtOnce)), &count,
                        &place) == 0) {
            return cannotWriteIn(folder_);
        }
        bytes.remove_prefix(count);
        offset += count;
    }
    return std::nullopt;
}

/// Closes the file first, since most editors do not open a file that is open for writing.
Result<bool> NewFile::publishAs(const std::filesystem::path& path) {
    if (file_ && ::FlushFileBuffers(file_.get()) == 0) {
        return cannotWriteIn(folder_);
    }
    file_ = {};
    const std::wstring from = win32::extended(hidden_);
    const std::wstring to = win32::extended(path);
    if (::MoveFileExW(from.c_str(), to.c_str(), 0) != 0) {
        hidden_.clear();
        return true;
    }
    if (::GetLastError() != ERROR_ALREADY_EXISTS && ::GetLastError() != ERROR_FILE_EXISTS) {
        return cannotWriteIn(folder_);
    }
    return false;
}

} // namespace sonomorph::system
