#include "app/cli/commands/Commands.h"

namespace sonomorph::cli {

std::vector<Command> allCommands() {
    std::vector<Command> commands{scanCommand(),      searchCommand(),   browseCommand(),
                                  statusCommand(),    describeCommand(), descriptorsCommand(),
                                  classesCommand(),   liveCommand(),     exportCommand(),
                                  duplicatesCommand()};
    for (const std::vector<Command>& group :
         {annotationCommands(),
          metadataCommands(),
          eventCommands(),
          suggestionCommands(),
          collectionCommands(),
          historyCommands(),
          asideCommands(),
          renderCommands(),
          {spotCommand()},
          upkeepCommands(),
          modelCommands(),
          {mergeCommand(), backupCommand(), recoverCommand(), evaluateCommand(), trainCommand()}}) {
        commands.insert(commands.end(), group.begin(), group.end());
    }
    return commands;
}

} // namespace sonomorph::cli
