#pragma once

#include "core/base/Result.h"

#include <filesystem>
#include <string>

namespace sonomorph::text {

/// The bytes of a table or list that the user names, which may be a pipe. Refuses over 256 MB.
Result<std::string> readTextFile(const std::filesystem::path& path);

/// `path` if it exists; otherwise its composed or decomposed Unicode form if that does. macOS
/// decomposes the accents in names, so a list of files and the files may differ in this.
std::filesystem::path inExistingForm(const std::filesystem::path& path);

} // namespace sonomorph::text
