#pragma once

#include "core/base/system/Paths.h"

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::db {

using system::absolutePath;
using system::realPath;
using system::textOf;

/// What follows `folder` in `path`, by their spelling: empty if they are equal, and none if the
/// path lies outside. An empty folder holds every relative path.
std::optional<std::string> pathWithin(std::string_view folder, std::string_view path);

/// Joins two paths, either of which may be empty.
std::string joinPath(std::string_view folder, std::string_view name);

/// Where a file is that the library holds by a folder and a path inside it.
std::filesystem::path pathBelow(const std::filesystem::path& folder, std::string_view inside);

/// As another system stores a path that was typed on this one: "D:/Sounds" for "d:\Sounds\".
std::string foreignText(const std::filesystem::path& typed);

} // namespace sonomorph::db
