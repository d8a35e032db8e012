#include "app/cli/frame/Dispatch.h"

#include "app/cli/frame/Output.h"

namespace sonomorph::cli {
namespace {

/// Prints a line, escaped so that roff shows it literally.
void printLiterally(std::string_view text) {
    std::string line = "\\&";
    for (const char character : text) {
        if (character == '\'' || character == '\\') {
            line += character == '\'' ? "\\(aq" : "\\e";
        } else {
            line += character == '-' ? "\\-" : std::string(1, character);
        }
    }
    printLine(line);
}

void printEntry(std::string_view term, std::string_view meaning) {
    printLine(".TP\n.B");
    printLiterally(term);
    printLiterally(meaning);
}

void printEntries(const std::vector<Option>& options) {
    for (const Option& option : options) {
        printEntry("--" + option.name + " " + option.valueName,
                   option.help + (option.repeatable ? " (repeatable)" : ""));
    }
}

} // namespace

void printManual(const std::vector<Command>& commands) {
    printLine(".TH SONOMORPH\\-CLI 1 \"\" \"Sonomorph " SONOMORPH_VERSION "\"\n"
              ".SH NAME\nsonomorph\\-cli \\- scan, describe and find sounds by their shape\n"
              ".SH SYNOPSIS\n.B sonomorph\\-cli\n.I COMMAND\n[options]\n"
              ".SH OPTIONS OF EVERY COMMAND");
    printEntries(commonOptions());
    printLine(".SH COMMANDS");
    for (const Command& command : commands) {
        printLine(".SS");
        printLiterally(command.name + " " + command.operands);
        printLiterally(command.summary + ".");
        printEntries(command.options);
        printLine(".PP\nExample:");
        printLiterally("sonomorph-cli " + command.example);
    }
    printLine(".SH EXIT STATUS");
    printEntry("0", "Done, also with no match");
    printEntry("1", "Done, but some files could not be read or are not in the library");
    printEntry("2", "A wrong call or an unusable library");
    printLine(".SH SEE ALSO\n.BR sonomorph (1)");
}

} // namespace sonomorph::cli
