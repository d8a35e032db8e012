#include "app/cli/commands/Commands.h"
#include "app/cli/commands/QueryOptions.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/text/Numbers.h"
#include "db/library/Duplicates.h"
#include "db/search/SavedSearches.h"

namespace sonomorph {
namespace {

constexpr std::size_t defaultLimit = 50;
constexpr std::size_t pageRows = 1000;

Json resultJson(Library& library, const SoundRow& row, const Likeness& likeness, bool isFolded) {
    Json record = Json::object()
                      .addPath(row.path)
                      .add("score", row.hit.score)
                      .add("duration_s", row.durationS)
                      .add("start_s", row.part.span.startS)
                      .add("end_s", row.part.span.endS)
                      .add("event", row.hit.part == wholePart ? Json() : Json(row.hit.part))
                      .add("profile", profileJson(row.part.shape))
                      .add("description", row.description.empty() ? Json() : Json(row.description))
                      .add("offline", row.presence == Presence::Offline);
    addAnnotations(record, row.annotations);
    if (isFolded) {
        Json paths = Json::array();
        for (const Copy& copy : duplicatesOf(library, row.hit.sound)) {
            paths.append(copy.path.native());
        }
        record.add("duplicates", paths);
    }
    if (!likeness.like.empty()) {
        const AspectValues values = Ranker(likeness).explain(row.part.signature);
        Json aspects = Json::object();
        for (std::size_t aspect = 0; aspect < aspectCount; ++aspect) {
            aspects.add(aspectNames[aspect], values[aspect]);
        }
        record.add("likeness", aspects);
    }
    return record;
}

std::vector<std::string> resultCells(const SoundRow& row, bool isFolded) {
    std::string path = row.path.string() + (row.presence == Presence::Offline ? " (offline)" : "");
    if (isFolded && row.duplicateCount > 0) {
        path += " (+" + std::to_string(row.duplicateCount) + ")";
    }
    const Part& part = row.part;
    return {formatFixed(row.hit.score, 2),
            formatFixed(row.durationS, 2),
            row.hit.part == wholePart
                ? "whole"
                : formatFixed(part.span.startS, 2) + ":" + formatFixed(part.span.endS, 2),
            classText(part.shape, Profile::Dynamic),
            classText(part.shape, Profile::Melodic),
            classText(part.shape, Profile::Iteration),
            path};
}

ExitCode performSearch(const Arguments& arguments) {
    Library library = openLibrary(arguments);
    const Query asked = queryOf(arguments, library);
    Query query = asked;
    query.limit = query.limit.value_or(defaultLimit);
    const Results results = runSearch(library, query);
    if (const std::optional<std::string> name = arguments.value("save")) {
        if (const std::optional<Failure> failure = whyNoName("saved search", *name)) {
            throw UsageError(failure->reason);
        }
        saveSearch(library, *name, asked);
    }

    TextTable table({"score", "seconds", "part", "dynamic", "melodic", "iteration", "path"});
    const std::span<const Hit> hits = results.hits;
    for (std::size_t first = 0; first < hits.size(); first += pageRows) {
        for (const std::optional<SoundRow>& row :
             fetchRows(library, hits.subspan(first, std::min(pageRows, hits.size() - first)))) {
            if (row) {
                arguments.json()
                    ? printJson(resultJson(library, *row, results.likeness, query.foldsDuplicates))
                    : table.addRow(resultCells(*row, query.foldsDuplicates));
            }
        }
    }
    if (!arguments.json() && !hits.empty()) {
        table.print();
        flushOutput();
        if (hits.size() < results.matches) {
            printWarning("the first " + std::to_string(hits.size()) + " of " +
                         std::to_string(results.matches) + " matches; --limit N shows more");
        }
    }
    return ExitCode::Done;
}

} // namespace

Command searchCommand() {
    std::vector<Option> options = queryOptions();
    options.push_back({"limit", "N", "At most so many results; by default 50"});
    options.push_back({"save", "NAME", "Keep this search under a name"});
    return {"search",
            "[TEXT...]",
            "Find sounds by words, shape, an example or a sketch; the best come first",
            "search whoosh --dynamic ascending --melodic up,up-down --duration 1:3",
            options,
            performSearch};
}

} // namespace sonomorph
