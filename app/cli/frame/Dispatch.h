#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// Runs the command that the words name, or prints the help or the version that they ask for.
ExitCode dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words);

} // namespace sonomorph::cli
