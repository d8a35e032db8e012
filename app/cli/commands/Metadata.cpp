#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"

namespace sonomorph::cli {
namespace {

ExitCode setFields(const Arguments& arguments) {
    const std::vector<std::string>& operands = arguments.operands();
    std::vector<db::SetMetadata> changes;
    for (const std::string& operand : std::span(operands).first(operands.size() - 1)) {
        const std::size_t sign = operand.find('=');
        std::error_code ignored;
        if (sign == std::string::npos ||
            (!changes.empty() &&
             (operand.find('/') < sign || std::filesystem::exists(operand, ignored)))) {
            break;
        }
        changes.push_back({{}, operand.substr(0, sign), operand.substr(sign + 1)});
    }
    if (changes.empty()) {
        throw UsageError("'" + operands.front() +
                         "' is no FIELD=VALUE; write it so: description='Door, slow creak'");
    }
    return editFiles(arguments, changes.size(), [&](db::Engine& /*library*/, db::SoundId sound) {
        db::Edit edit;
        for (const db::SetMetadata& change : changes) {
            edit.emplace_back(db::SetMetadata{sound, change.field, change.value});
        }
        return edit;
    });
}

ExitCode revertFields(const Arguments& arguments) {
    return editFiles(arguments, 0, [&](db::Engine& /*library*/, db::SoundId sound) {
        db::Edit edit;
        for (const std::string& field : arguments.values("field")) {
            edit.emplace_back(db::SetMetadata{sound, field});
        }
        return edit.empty() ? db::Edit{db::RevertMetadata{sound}} : edit;
    });
}

} // namespace

std::vector<Command> metadataCommands() {
    return {
        {"metadata set",
         "FIELD=VALUE FILE...",
         "Give fields your own values, in the library; the files are not written",
         "metadata set category_id=DOORWood keywords='old, heavy' door*.wav",
         {aloneOption()},
         setFields},
        {"metadata revert",
         "FILE...",
         "Go back to what the files say",
         "metadata revert door1.wav --field keywords",
         {{"field", "NAME", "Only this field", true}, aloneOption()},
         revertFields},
    };
}

} // namespace sonomorph::cli
