#include "app/cli/commands/Commands.h"
#include "app/cli/commands/QueryOptions.h"
#include "app/cli/export/Formats.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"

namespace sonomorph::cli {
namespace {

ExportFormat formatOf(const Arguments& arguments) {
    const std::string name = arguments.choice("format", {"csv", "jsonl", "xml"})
                                 .value_or(arguments.json() ? "jsonl" : "csv");
    if (name == "jsonl") {
        return jsonLinesFormat();
    }
    if (arguments.json()) {
        throw UsageError("--json and --format " + name + " contradict each other; leave one");
    }
    return name == "csv" ? csvFormat() : xmlFormat();
}

ExitCode performExport(const Arguments& arguments) {
    const ExportFormat format = formatOf(arguments);
    db::Engine library = readLibrary(arguments, db::Engine::Use::Salvage);
    const db::Results results = runSearch(library, queryOf(arguments, library));
    if (!format.head.empty()) {
        printLine(format.head);
    }
    db::Losses losses;
    for (const db::Hit& hit : results.hits) {
        if (const std::optional<db::SoundDetails> details =
                library.read(db::salvageDetails, hit.sound, losses)) {
            const std::vector<analysis::Part>& events = details->analysis.events;
            const bool isEvent = hit.part != db::wholePart && hit.part <= events.size();
            printLine(format.record(
                {*details, isEvent ? events[hit.part - 1] : details->analysis.whole, hit.score}));
        }
    }
    if (!format.tail.empty()) {
        printLine(format.tail);
    }
    return warnOfDamage(library, losses);
}

} // namespace

Command exportCommand() {
    std::vector<Option> options = queryOptions();
    options.insert(options.begin(), {"format", "FORMAT", "csv (the default), jsonl or xml"});
    options.push_back({"limit", "N", "At most so many sounds; by default all"});
    return {"export",
            "[TEXT...]",
            "Print all that is known of the library's sounds, or of those that a search finds",
            "export --format csv --dynamic impulsive > hits.csv",
            options,
            performExport};
}

} // namespace sonomorph::cli
