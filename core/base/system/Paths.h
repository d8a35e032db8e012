#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// Use these instead of the standard library's, which take Windows network paths for local ones.

namespace sonomorph::system {

/// A path as libraries and JSON store it, with slashes on every system: raw bytes on Linux, and
/// UTF-8 on Windows, as in "D:/Sounds" and "//server/share".
std::string textOf(const std::filesystem::path& path);

/// The inverse of `textOf`. Bytes that are invalid on this system give a path that does not exist.
std::filesystem::path pathOf(std::string_view text);

bool isAbsolute(const std::filesystem::path& path);

/// The path from the root, without dots or a final slash, and with links left as they are.
std::filesystem::path absolutePath(const std::filesystem::path& path);

/// The absolute path with every link followed, and in the drive's own letter case, as far as it
/// exists.
std::filesystem::path realPath(const std::filesystem::path& path);

/// The "file:" address of an absolute path.
std::string fileUri(const std::filesystem::path& path);

} // namespace sonomorph::system
