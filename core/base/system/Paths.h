#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// The standard library's own functions for these take Windows' network paths for local ones.

namespace sonomorph::system {

/// A path as libraries and JSON hold it, with slashes on every system: on Linux its very bytes, and
/// on Windows UTF-8, as in "D:/Sounds" and "//server/share".
std::string textOf(const std::filesystem::path& path);

/// The way back. Bytes that name nothing on this system give a path that leads nowhere.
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
