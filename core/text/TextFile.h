#pragma once

#include "core/base/Result.h"

#include <filesystem>
#include <string>

namespace sonomorph {

/// The bytes of a table or list that the user names, which may be a pipe. Refuses over 256 MB.
Result<std::string> readTextFile(const std::filesystem::path& path);

} // namespace sonomorph
