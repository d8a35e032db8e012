#pragma once

#include "core/base/Result.h"

#include <filesystem>
#include <string>

namespace sonomorph::text {

/// All the bytes of a file that the user names, which may be a pipe. A file of over `mostMegabytes`
/// is refused at once, and a pipe as soon as it exceeds the limit.
Result<std::string> readTextFile(const std::filesystem::path& path, std::size_t mostMegabytes);

/// `path` if it exists; otherwise its composed or decomposed Unicode form if that does. macOS
/// decomposes the accents in names, so a list of files and the files may differ in this.
std::filesystem::path inExistingForm(const std::filesystem::path& path);

} // namespace sonomorph::text
