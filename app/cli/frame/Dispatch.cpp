#include "app/cli/frame/Dispatch.h"

#include "app/cli/frame/Output.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/Join.h"
#include "core/base/text/NearestName.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

bool asksForHelp(std::string_view word) {
    return word == "--help" || word == "-h" || word == "help";
}

void printOverview(const std::vector<Command>& commands) {
    printLine(
        "Finds sounds by their shape.\n\nUsage: sonomorph-cli COMMAND [options]\n\nCommands:");
    TextTable table;
    for (const Command& command : commands) {
        table.addRow({"  " + command.name + " " + command.operands, command.summary});
    }
    table.print();
    printLine("\nExample:\n  sonomorph-cli " + commands.front().example +
              "\n\n'sonomorph-cli COMMAND --help' lists a command's options.");
}

/// Explains an unknown command, which may be the first word of a group, such as "tag".
void explain(const std::vector<Command>& commands, const std::vector<std::string>& words) {
    std::vector<Command> group;
    std::vector<std::string_view> actions;
    std::vector<std::string_view> firstWords;
    for (const Command& command : commands) {
        const std::vector<std::string_view> name = text::split(command.name, ' ');
        firstWords.push_back(name.front());
        if (name.front() == words.front()) {
            group.push_back(command);
            actions.push_back(name.back());
        }
    }
    if (words.front().starts_with('-')) {
        throw UsageError("the command comes first, then " + words.front() +
                         "; --help lists the commands");
    }
    if (group.empty()) {
        throw UsageError("there is no command '" + words.front() + "'; the nearest is '" +
                         std::string(text::nearestName(words.front(), firstWords)) +
                         "', and --help lists all");
    }
    if (std::ranges::none_of(words, asksForHelp)) {
        throw UsageError(words.front() +
                         " must be followed by one of: " + text::joinWith(actions, ", "));
    }
    printOverview(group);
}

} // namespace

ExitCode dispatch(const std::vector<Command>& commands, const std::vector<std::string>& words) {
    if (words.empty()) {
        throw UsageError("no command given; --help lists them");
    }
    if (words.front() == "--version") {
        printLine("sonomorph-cli " SONOMORPH_VERSION);
        return ExitCode::Done;
    }
    if (words.front() == "--manual") {
        printManual(commands);
        return ExitCode::Done;
    }
    if (asksForHelp(words.front())) {
        if (words.size() == 1) {
            printOverview(commands);
            return ExitCode::Done;
        }
        std::vector<std::string> reordered(words.begin() + 1, words.end());
        std::erase_if(reordered, asksForHelp);
        reordered.emplace_back("--help");
        return dispatch(commands, reordered);
    }
    for (const Command& command : commands) {
        const std::vector<std::string_view> name = text::split(command.name, ' ');
        const auto [unmatched, rest] = std::ranges::mismatch(name, words);
        if (unmatched == name.end()) {
            const std::optional<Arguments> arguments = parseArguments(command, {rest, words.end()});
            return arguments ? command.run(*arguments) : ExitCode::Done;
        }
    }
    explain(commands, words);
    return ExitCode::Done;
}

} // namespace sonomorph::cli
