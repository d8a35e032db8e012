#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace sonomorph::db {

/// The path from the root, without dots or a final slash, and with links left as they are.
std::filesystem::path absolutePath(const std::filesystem::path& path);

/// The absolute path with every link followed, as far as it exists.
std::filesystem::path realPath(const std::filesystem::path& path);

/// What follows `folder` in `path`, by their spelling: empty if they are equal, and none if the
/// path lies outside. An empty folder holds every relative path.
std::optional<std::string> pathWithin(std::string_view folder, std::string_view path);

/// Joins two paths, either of which may be empty.
std::string joinPath(std::string_view folder, std::string_view name);

} // namespace sonomorph::db
