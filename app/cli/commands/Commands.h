#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph {

/// In the order of the help.
std::vector<Command> allCommands();

Command statusCommand();
Command describeCommand();
Command descriptorsCommand();
Command evaluateCommand();
Command trainCommand();

} // namespace sonomorph
