#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// Reads the words that follow a command's name. None if they asked for help, which is printed.
std::optional<Arguments> parseArguments(const Command& command, std::vector<std::string> words);

} // namespace sonomorph::cli
