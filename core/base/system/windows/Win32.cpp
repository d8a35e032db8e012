#include "core/base/system/windows/Win32.h"

#include "core/base/system/Paths.h"

#include <algorithm>
#include <array>

namespace sonomorph::system {

FileHandle::~FileHandle() {
    if (*this) {
        const DWORD error = ::GetLastError(); // the caller may be about to report this error
        ::CloseHandle(native_);
        ::SetLastError(error);
    }
}

namespace win32 {

std::wstring wide(std::string_view utf8) {
    std::wstring text(utf8.size(), L'\0');
    const int size = static_cast<int>(utf8.size());
    text.resize(static_cast<std::size_t>(
        ::MultiByteToWideChar(CP_UTF8, 0, utf8.data(), size, text.data(), size)));
    return text;
}

std::string utf8(std::wstring_view wide) {
    constexpr int mostBytesPerUnit = 3;
    std::string text(mostBytesPerUnit * wide.size(), '\0');
    const int size = static_cast<int>(wide.size());
    text.resize(static_cast<std::size_t>(::WideCharToMultiByte(
        CP_UTF8, 0, wide.data(), size, text.data(), mostBytesPerUnit * size, nullptr, nullptr)));
    return text;
}

std::wstring extended(const std::filesystem::path& path) {
    if (path.empty()) {
        return {};
    }
    std::wstring text = absolutePath(path).native();
    std::ranges::replace(text, L'/', L'\\');
    return text.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + text.substr(1) : LR"(\\?\)" + text;
}

FileHandle open(const std::filesystem::path& path, DWORD access, DWORD disposition, DWORD flags) {
    const std::wstring name = extended(path);
    return owning(::CreateFileW(name.c_str(), access,
                                FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                                disposition, flags | FILE_FLAG_BACKUP_SEMANTICS, nullptr));
}

FileHandle owning(HANDLE handle) {
    return FileHandle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

OVERLAPPED at(std::uint64_t offset) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32U);
    return place;
}

std::string message(DWORD error) {
    std::array<wchar_t, 512> buffer{};
    const DWORD length = ::FormatMessageW(
        FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
        nullptr, error, 0, buffer.data(), buffer.size(), nullptr);
    std::string text = utf8({buffer.data(), length});
    text.erase(text.find_last_not_of(". \r\n") + 1);
    return text.empty() ? "error " + std::to_string(error) : text;
}

bool meansGone(DWORD error) {
    return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND ||
           error == ERROR_INVALID_NAME || error == ERROR_DIRECTORY;
}

std::wstring quoted(std::string_view argument) {
    std::wstring text = L"\"";
    std::size_t backslashes = 0;
    for (const wchar_t character : wide(argument)) {
        // Backslashes are doubled only before a quotation mark.
        text.append(character == L'"' ? backslashes + 1 : 0, L'\\') += character;
        backslashes = character == L'\\' ? backslashes + 1 : 0;
    }
    return text.append(backslashes, L'\\') + L'"';
}

} // namespace win32
} // namespace sonomorph::system
