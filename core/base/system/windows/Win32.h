#pragma once

#include "core/base/system/FileHandle.h"

#include <filesystem>
#include <string>
#include <string_view>

#define NOMINMAX 1
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

// What the files of this folder share.

namespace sonomorph::system::win32 {

/// What cannot be converted becomes U+FFFD.
std::wstring wide(std::string_view utf8);
std::string utf8(std::wstring_view wide);

/// The form of a path in which it may be longer than 260 characters, and end in a dot or a space.
std::wstring extended(const std::filesystem::path& path);

/// Opens a file or a folder, and leaves others free to read, write, rename and delete it.
FileHandle open(const std::filesystem::path& path, DWORD access, DWORD disposition = OPEN_EXISTING,
                DWORD flags = 0);

/// Takes ownership of a handle. Both null and INVALID_HANDLE_VALUE give an empty FileHandle.
FileHandle owning(HANDLE handle);

OVERLAPPED at(std::uint64_t offset);

/// The system's words for an error, without a full stop.
std::string message(DWORD error = ::GetLastError());

bool meansGone(DWORD error);

/// Quotes one argument of a command line, so that the C runtime parses it back unchanged.
std::wstring quoted(std::string_view argument);

} // namespace sonomorph::system::win32
