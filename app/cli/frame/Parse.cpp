#include "app/cli/frame/Dispatch.h"

#include "app/cli/frame/Output.h"
#include "core/base/text/Ascii.h"
#include "core/base/text/NearestName.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <ranges>

namespace sonomorph::cli {
namespace {

std::vector<Option> optionsOf(const Command& command) {
    std::vector<Option> options = command.options;
    std::ranges::copy(commonOptions(), std::back_inserter(options));
    return options;
}

std::string usageOf(const Command& command) {
    return "sonomorph-cli " + command.name + (command.operands.empty() ? "" : " ") +
           command.operands;
}

void printHelp(const Command& command) {
    printLine(command.summary + "\n\nUsage: " + usageOf(command) + " [options]\n\nOptions:");
    TextTable table;
    for (const Option& option : optionsOf(command)) {
        table.addRow({"  --" + option.name + " " + option.valueName,
                      option.help + (option.repeatable ? " (repeatable)" : "")});
    }
    table.print();
    printLine("\nExample:\n  sonomorph-cli " + command.example);
}

[[noreturn]] void rejectOption(const std::string& word, const std::vector<Option>& options) {
    std::vector<std::string_view> names(options.size());
    std::ranges::copy(options | std::views::transform(&Option::name), names.begin());
    const std::string typed = word.substr(0, word.find('='));
    throw UsageError("there is no option " + typed + "; the nearest is --" +
                     std::string(text::nearestName(std::string_view(typed).substr(2), names)) +
                     ", and --help lists all");
}

void checkOperandCount(const Command& command, const std::vector<std::string>& operands) {
    std::vector<std::string_view> names = text::split(command.operands, ' ');
    std::erase(names, "");
    for (std::size_t index = operands.size(); index < names.size(); ++index) {
        if (!names[index].starts_with('[')) {
            throw UsageError(std::string(names[index].substr(0, names[index].find('.'))) +
                             " is missing; call it as: " + usageOf(command));
        }
    }
    if (operands.size() > names.size() && command.operands.find("...") == std::string::npos) {
        throw UsageError("'" + operands[names.size()] +
                         "' is one word too many; call it as: " + usageOf(command));
    }
}

} // namespace

// Operands are taken from the arguments that CLI11 leaves unparsed. As CLI11 positionals, "-wood"
// would be an unknown option rather than search text, and a file named "[a,b]" would be split.
std::optional<Arguments> parseArguments(const Command& command, std::vector<std::string> words) {
    const auto mark = std::ranges::find(words, "--");
    const std::vector<std::string> literal(mark == words.end() ? mark : mark + 1, words.end());
    words.erase(mark, words.end());
    if (std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0) {
        printHelp(command);
        return std::nullopt;
    }

    const std::vector<Option> options = optionsOf(command);
    CLI::App parser;
    parser.set_help_flag();
    parser.allow_extras();
    for (const Option& option : options) {
        if (option.valueName.empty()) {
            parser.add_flag("--" + option.name)->disable_flag_override();
        } else {
            parser.add_option("--" + option.name)->type_name(option.valueName)->take_all();
        }
    }
    try {
        std::ranges::reverse(words);
        parser.parse(words);
    } catch (const CLI::ParseError& error) {
        throw UsageError(std::string(error.what()) + "; --help shows how to call " + command.name);
    }

    Arguments::Values values;
    for (const Option& option : options) {
        const std::vector<std::string>& given = parser.get_option("--" + option.name)->results();
        if (given.size() > 1 && !option.repeatable && !option.valueName.empty()) {
            throw UsageError("--" + option.name + " is given more than once; leave one");
        }
        if (!given.empty()) {
            values[option.name] = given;
        }
    }
    std::vector<std::string> operands = parser.remaining();
    for (const std::string& operand : operands) {
        if (operand.starts_with("--")) {
            rejectOption(operand, options);
        }
    }
    operands.insert(operands.end(), literal.begin(), literal.end());
    checkOperandCount(command, operands);
    return Arguments(std::move(operands), std::move(values));
}

} // namespace sonomorph::cli
