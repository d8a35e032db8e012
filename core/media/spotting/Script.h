#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sonomorph::spotting {

/// A Lua string literal of exactly these bytes. All but letters, digits and safe signs are escaped.
std::string luaString(std::string_view bytes);

/// Writes a file atomically, so that an editor never reads half of it. Throws on failure.
void writeWhole(const std::filesystem::path& path, std::string_view bytes);

} // namespace sonomorph::spotting
