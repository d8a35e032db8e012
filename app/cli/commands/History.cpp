#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Ascii.h"
#include "db/engine/history/Steps.h"

#include <ctime>

namespace sonomorph::cli {
namespace {

std::int64_t numberOfStep(db::StepId step) {
    return static_cast<std::int64_t>(step);
}

db::StepId stepNamed(const std::string& text) {
    const std::optional<std::uint64_t> number = text::parseWhole(text);
    if (!number || *number > INT64_MAX) {
        throw UsageError("a step's ID is a number that 'history' lists, not '" + text + "'");
    }
    return static_cast<db::StepId>(*number);
}

std::string localTimeOf(const db::Step& step) {
    const std::time_t seconds = step.timeUs / 1'000'000;
    const std::tm* local = std::localtime(&seconds);
    std::array<char, 32> text{};
    if (step.kind == db::StepKind::Earlier || local == nullptr) {
        return "earlier";
    }
    return {text.data(), std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M", local)};
}

Json stepJson(const db::Step& step) {
    const bool isListed = step.kind != db::StepKind::Earlier;
    return Json::object()
        .add("id", isListed ? Json(numberOfStep(step.id)) : Json())
        .add("time", isListed ? Json(db::utcTextOf(step.timeUs)) : Json())
        .add("what", step.what)
        .add("origin", isListed ? Json(step.origin) : Json());
}

void printSteps(const Arguments& arguments, const std::vector<db::Step>& steps) {
    TextTable table({"id", "time", "origin", "what"});
    for (const db::Step& step : steps) {
        if (arguments.json()) {
            printJson(stepJson(step)
                          .add("undone", !step.isInEffect)
                          .add("merged_by", step.via ? Json(numberOfStep(*step.via)) : Json()));
        } else {
            table.addRow(
                {std::to_string(numberOfStep(step.id)), localTimeOf(step), step.origin,
                 (step.via ? "  " : "") + step.what + (step.isInEffect ? "" : " (undone)")});
        }
    }
    if (!arguments.json() && !steps.empty()) {
        table.print();
    }
}

void printChanges(const Arguments& arguments, std::span<const db::PastChange> changes) {
    TextTable table({"id", "time", "state", "what", "path"});
    for (const auto& [step, path, said, state] : changes) {
        const std::string_view stateName = db::pastStateNames[static_cast<std::size_t>(state)];
        if (arguments.json()) {
            Json record = stepJson(step);
            path.empty() ? record.add("path", Json()) : record.addPath(system::pathOf(path));
            addFact(record, said);
            printJson(record.add("state", stateName));
        } else {
            table.addRow(
                {step.kind == db::StepKind::Earlier ? "-" : std::to_string(numberOfStep(step.id)),
                 localTimeOf(step), std::string(stateName), db::wordsFor(said.fact, said.isRemoval),
                 path});
        }
    }
    if (!arguments.json() && !changes.empty()) {
        table.print();
    }
}

ExitCode showHistory(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    const std::optional<unsigned> limit = arguments.count("limit", 1);
    if (arguments.has("step") && arguments.has("sound")) {
        throw UsageError("give --step or --sound, not both");
    }
    if (const std::optional<std::string> step = arguments.value("step")) {
        printChanges(arguments, orFail(library.read(db::changesOfStep, stepNamed(*step),
                                                    limit ? *limit : SIZE_MAX)));
    } else if (const std::optional<std::string> file = arguments.value("sound")) {
        const std::vector<db::PastChange> changes =
            library.read(db::changesOfSound, soundOf(library, *file));
        printChanges(arguments,
                     std::span(changes).first(std::min(changes.size(), limit ? *limit : SIZE_MAX)));
    } else {
        printSteps(arguments, library.read(db::listSteps, limit));
    }
    return ExitCode::Done;
}

template <bool Undoes>
ExitCode reverseStep(const Arguments& arguments) {
    const std::optional<db::StepId> id =
        arguments.operands().empty() ? std::nullopt
                                     : std::optional(stepNamed(arguments.operands().front()));
    db::Engine library = editLibrary(arguments);
    const auto [applied, step] = orFail(Undoes ? library.undo(id) : library.redo(id));
    if (applied.leftToScan > 0) {
        printWarning(
            "a file is out of reach or has changed; the next scan that reads it splits it anew");
    }
    if (arguments.json()) {
        printJson(stepJson(step).add("undone", step.isInEffect).add("changed", applied.changed));
    } else {
        TextTable table;
        table.addRow({(step.isInEffect ? "Undid step " : "Redid step ") +
                      std::to_string(numberOfStep(step.id)) + ": " + step.what});
        table.print();
    }
    if (applied.changed == 0 &&
        (step.kind == db::StepKind::Ordinary || step.kind == db::StepKind::Rename)) {
        printWarning(
            "that shows no change, since other steps have said the same or something later");
    }
    return ExitCode::Done;
}

} // namespace

std::vector<Command> historyCommands() {
    return {
        {"history",
         "",
         "List your steps, the newest first",
         "history --limit 10",
         {{"limit", "N", "At most so many"},
          {"step", "ID", "List what this step has said instead"},
          {"sound", "FILE", "List all that has been said of this sound instead"}},
         showHistory},
        {"undo",
         "[ID]",
         "Take back the last step, or that one alone",
         "undo",
         {},
         reverseStep<true>},
        {"redo",
         "[ID]",
         "Take the step again that was undone last, or that one",
         "redo",
         {},
         reverseStep<false>},
    };
}

} // namespace sonomorph::cli
