#include "app/cli/commands/Commands.h"

namespace sonomorph {

std::vector<Command> allCommands() {
    return {
        statusCommand(), describeCommand(), descriptorsCommand(), evaluateCommand(), trainCommand(),
    };
}

} // namespace sonomorph
