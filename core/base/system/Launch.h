#pragma once

#include "core/base/Result.h"

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace sonomorph::system {

/// Starts a program that may outlive this one, without a shell, a terminal or any of our open
/// files. A bare name is looked for on PATH.
std::optional<Failure> launch(const std::filesystem::path& program,
                              std::span<const std::string> arguments);

/// Whether this user has a process of this name, as `ps -o comm` shows it.
bool isRunning(std::string_view name);

} // namespace sonomorph::system
