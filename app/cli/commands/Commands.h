#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// In the order of the help.
std::vector<Command> allCommands();

Command scanCommand();
Command searchCommand();
Command browseCommand();
Command exportCommand();
std::vector<Command> metadataCommands();
Command duplicatesCommand();
std::vector<Command> eventCommands();
std::vector<Command> historyCommands();
std::vector<Command> asideCommands();
Command mergeCommand();
Command backupCommand();
Command recoverCommand();
std::vector<Command> annotationCommands();
std::vector<Command> suggestionCommands();
std::vector<Command> collectionCommands();
std::vector<Command> renderCommands();
Command spotCommand();
std::vector<Command> upkeepCommands();
std::vector<Command> modelCommands();

Command statusCommand();
Command describeCommand();
Command descriptorsCommand();
Command classesCommand();
Command liveCommand();
Command evaluateCommand();
Command trainCommand();

} // namespace sonomorph::cli
