#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// Prints the manual page, in roff, with every command's help.
void printManual(const std::vector<Command>& commands);

} // namespace sonomorph::cli
