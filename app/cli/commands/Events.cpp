#include "app/cli/commands/Commands.h"
#include "app/cli/commands/EditFiles.h"

#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/system/Paths.h"
#include "core/base/text/Join.h"
#include "core/base/text/Numbers.h"
#include "db/engine/history/Splits.h"

namespace sonomorph::cli {
namespace {

db::SoundDetails detailsOf(db::Engine& library, const std::string& file) {
    std::optional<db::SoundDetails> details =
        library.read(db::fetchDetails, soundOf(library, file));
    if (!details) {
        throw UsageError(unknownSoundMessage(file));
    }
    return std::move(*details);
}

void printEvents(const Arguments& arguments, db::Engine& library,
                 std::span<const std::string> files) {
    TextTable table(
        {"event", "start", "end", "role", "dynamic", "melodic", "rating", "tags", "path"});
    for (const std::string& file : files) {
        db::SoundDetails sound = detailsOf(library, file);
        const std::vector<analysis::Part>& events = sound.analysis.events;
        for (db::PartNumber number = 1; number <= events.size(); ++number) {
            const analysis::Part& event = events[number - 1];
            const db::Annotations& said =
                events.size() == 1 ? sound.annotations : sound.eventAnnotations[number];
            if (arguments.json()) {
                Json record = eventJson(event).addPath(sound.path).add("event", number);
                addEventAnnotations(record, said);
                printJson(record);
            }
            table.addRow({std::to_string(number), text::formatFixed(event.span.startS, 2),
                          text::formatFixed(event.span.endS, 2),
                          std::string(analysis::roleNames[static_cast<std::size_t>(event.role)]),
                          classText(event.shape, morphology::Profile::Dynamic),
                          classText(event.shape, morphology::Profile::Melodic),
                          said.rating > 0 ? std::to_string(said.rating) : "-",
                          text::joinWith(said.tags, ", "), system::textOf(sound.path)});
        }
    }
    if (!arguments.json()) {
        table.print();
    }
}

/// Makes an edit for each file among the operands, and prints the events that they then have.
ExitCode changeEvents(const Arguments& arguments, std::size_t firstFile,
                      const std::function<Result<db::Edit>(const db::SoundDetails&)>& editFor) {
    db::Engine library = editLibrary(arguments);
    const std::span<const std::string> files = std::span(arguments.operands()).subspan(firstFile);
    db::Edit edit;
    for (const std::string& file : files) {
        library.catchUpWith(soundOf(library, file));
        std::ranges::copy(orFail(editFor(detailsOf(library, file))), std::back_inserter(edit));
    }
    const std::size_t left = orFail(library.apply(edit)).leftToScan;
    if (left > 0) {
        printWarning("a file is out of reach or has changed; the next scan that reads it splits it "
                     "as you said");
    }
    printEvents(arguments, library, files);
    return left > 0 ? ExitCode::SomeFilesFailed : ExitCode::Done;
}

ExitCode listEvents(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    printEvents(arguments, library, arguments.operands());
    return ExitCode::Done;
}

ExitCode splitEvent(const Arguments& arguments) {
    const std::optional<double> timeS = text::parseNumber(arguments.operands().front());
    if (!timeS) {
        throw UsageError("SECONDS is a time such as 1.5, not '" + arguments.operands().front() +
                         "'");
    }
    return changeEvents(arguments, 1,
                        [&](const db::SoundDetails& sound) { return db::splitAt(sound, *timeS); });
}

ExitCode joinEvents(const Arguments& arguments) {
    const std::optional<TimeSpan> region = arguments.region("region");
    if (!region) {
        throw UsageError("events join needs --region START:END, which touches the events to join");
    }
    return changeEvents(arguments, 0, [&](const db::SoundDetails& sound) {
        return db::joinWithin(sound, *region);
    });
}

ExitCode setFineness(const Arguments& arguments) {
    const int fineness =
        morphology::Splitting::coarsest +
        static_cast<int>(requireOneOf("LEVEL", arguments.operands().front(),
                                      {db::finenessNames.begin(), db::finenessNames.end()}));
    return changeEvents(arguments, 1, [=](const db::SoundDetails& sound) {
        return db::Edit{db::SetFineness{sound.sound, fineness}};
    });
}

ExitCode resetEvents(const Arguments& arguments) {
    return changeEvents(arguments, 0, db::resetSplitting);
}

} // namespace

std::vector<Command> eventCommands() {
    return {
        {"events list",
         "FILE...",
         "List the takes and other events of sounds in the library",
         "events list shots.wav",
         {},
         listEvents},
        {"events split",
         "SECONDS FILE...",
         "Cut the event at that time in two",
         "events split 2.35 shots.wav",
         {},
         splitEvent},
        {"events join",
         "FILE...",
         "Make one event of several",
         "events join shots.wav --region 1:3",
         {{"region", "START:END", "The seconds that touch the events to join"}},
         joinEvents},
        {"events fineness",
         "LEVEL FILE...",
         "Split sounds more or less finely: " + text::joinWith(db::finenessNames, ", "),
         "events fineness finer shots.wav",
         {},
         setFineness},
        {"events reset",
         "FILE...",
         "Withdraw your splits, joins and fineness",
         "events reset shots.wav",
         {},
         resetEvents},
    };
}

} // namespace sonomorph::cli
