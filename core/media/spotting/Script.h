#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sonomorph::spotting {

/// A Lua string of exactly these bytes, written in letters, digits and harmless signs alone.
std::string luaString(std::string_view bytes);

/// Puts a file in place at once, so that an editor never reads half of it. Throws if it cannot.
void writeWhole(const std::filesystem::path& path, std::string_view bytes);

} // namespace sonomorph::spotting
