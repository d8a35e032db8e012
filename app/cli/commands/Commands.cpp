#include "app/cli/commands/Commands.h"

namespace sonomorph {

std::vector<Command> allCommands() {
    return {
        statusCommand(),
    };
}

} // namespace sonomorph
