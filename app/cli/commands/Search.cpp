#include "app/cli/commands/Commands.h"
#include "app/cli/commands/QueryOptions.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/text/Numbers.h"
#include "db/library/Duplicates.h"
#include "db/search/SavedSearches.h"

namespace sonomorph::cli {
namespace {

constexpr std::size_t defaultLimit = 50;
constexpr std::size_t pageRows = 1000;

Json resultJson(db::Library& library, const db::SoundRow& row,
                std::span<const similarity::Likeness> likenesses, bool isFolded) {
    Json record = Json::object()
                      .addPath(row.path)
                      .add("score", row.hit.score)
                      .add("duration_s", row.durationS)
                      .add("start_s", row.part.span.startS)
                      .add("end_s", row.part.span.endS)
                      .add("event", row.hit.part == db::wholePart ? Json() : Json(row.hit.part))
                      .add("profile", profileJson(row.part.shape))
                      .add("description", row.description.empty() ? Json() : Json(row.description))
                      .add("offline", row.presence == db::Presence::Offline);
    addAnnotations(record, row.annotations);
    if (isFolded) {
        Json paths = Json::array();
        for (const db::Copy& copy : db::duplicatesOf(library, row.hit.sound)) {
            paths.append(copy.path.native());
        }
        record.add("duplicates", paths);
    }
    const auto descriptors = [&] { return db::descriptorsOf(library, row.hit.sound); };
    if (const std::optional<similarity::AspectValues> values =
            db::explainLikeness(likenesses, row.part, descriptors)) {
        Json aspects = Json::object();
        for (std::size_t aspect = 0; aspect < similarity::aspectCount; ++aspect) {
            aspects.add(similarity::aspectNames[aspect], (*values)[aspect]);
        }
        record.add("likeness", aspects);
    }
    return record;
}

std::vector<std::string> resultCells(const db::SoundRow& row, bool isFolded) {
    std::string path =
        row.path.string() + (row.presence == db::Presence::Offline ? " (offline)" : "");
    if (isFolded && row.duplicateCount > 0) {
        path += " (+" + std::to_string(row.duplicateCount) + ")";
    }
    const analysis::Part& part = row.part;
    return {text::formatFixed(row.hit.score, 2),
            text::formatFixed(row.durationS, 2),
            row.hit.part == db::wholePart ? "whole"
                                          : text::formatFixed(part.span.startS, 2) + ":" +
                                                text::formatFixed(part.span.endS, 2),
            classText(part.shape, morphology::Profile::Dynamic),
            classText(part.shape, morphology::Profile::Melodic),
            classText(part.shape, morphology::Profile::Iteration),
            path};
}

ExitCode performSearch(const Arguments& arguments) {
    db::Library library = readLibrary(arguments);
    const db::Query asked = queryOf(arguments, library);
    db::Query query = asked;
    query.limit = query.limit.value_or(defaultLimit);
    const db::Results results = runSearch(library, query);
    if (const std::optional<std::string> name = arguments.value("save")) {
        if (const std::optional<Failure> failure = db::whyNoName("saved search", *name)) {
            throw UsageError(failure->reason);
        }
        EditedLibrary edited(arguments);
        db::saveSearch(edited, *name, asked);
    }

    TextTable table({"score", "seconds", "part", "dynamic", "melodic", "iteration", "path"});
    const std::span<const db::Hit> hits = results.hits;
    for (std::size_t first = 0; first < hits.size(); first += pageRows) {
        for (const std::optional<db::SoundRow>& row :
             db::fetchRows(library, hits.subspan(first, std::min(pageRows, hits.size() - first)))) {
            if (row) {
                arguments.json() ? printJson(resultJson(library, *row, results.likenesses,
                                                        query.foldsDuplicates))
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

} // namespace sonomorph::cli
