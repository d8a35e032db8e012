#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// Runs the command that the words name, or prints the help or the version that they ask for.
ExitCode dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words);

/// Reads the words that follow a command's name. None if they asked for help, which is printed.
std::optional<Arguments> parseArguments(const Command& command, std::vector<std::string> words);

/// Prints the manual page, in roff, with every command's help.
void printManual(const std::vector<Command>& commands);

} // namespace sonomorph::cli
