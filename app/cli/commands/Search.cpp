#include "app/cli/commands/Commands.h"
#include "app/cli/commands/QueryOptions.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "app/cli/frame/Records.h"
#include "core/base/text/Numbers.h"
#include "core/media/metadata/FieldCollector.h"
#include "db/engine/SavedSearches.h"
#include "db/engine/history/Edits.h"
#include "db/store/sounds/Duplicates.h"

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

constexpr std::size_t defaultLimit = 50;
constexpr std::size_t pageRows = 1000;

Json resultJson(db::Engine& library, const db::SoundRow& row, const db::Query& query,
                const db::Results& results) {
    Json record =
        Json::object()
            .addPath(row.path)
            .add("score", row.hit.score)
            .add("duration_s", row.durationS)
            .add("start_s", row.part.span.startS)
            .add("end_s", row.part.span.endS)
            .add("event",
                 row.hit.part == db::wholePart ? Json() : Json(db::PartNumber{row.hit.part}))
            .add("role", row.hit.part == db::wholePart
                             ? Json()
                             : Json(analysis::roleNames[static_cast<std::size_t>(row.part.role)]))
            .add("timing", timingJson(row.part.shape))
            .add("profile", profileJson(row.part.shape))
            .add("description", row.description.empty() ? Json() : Json(row.description))
            .add("offline", row.presence == db::Presence::Offline);
    addAnnotations(record, row.annotations);
    Json ofEvent = Json::object();
    addEventAnnotations(ofEvent, row.eventAnnotations);
    record.add("of_event", row.hit.part == db::wholePart ? Json() : ofEvent);
    if (!row.splitFiles.empty()) {
        record.add("split_files", pathsJson(row.splitFiles));
    }
    if (query.findsNear) {
        Json missed = Json::array();
        for (const morphology::Profile profile : db::profilesMissed(query, row.part.shape)) {
            missed.append(morphology::infoOf(profile).name);
        }
        record.add("near", bool{row.hit.isNear})
            .add("misses", row.hit.isNear ? missed : Json::array());
    }
    if (query.findsByEar) {
        record.add("by_ear", bool{row.hit.isByEar});
    }
    if (query.foldsDuplicates) {
        Json paths = Json::array();
        for (const db::Copy& copy : library.read(db::duplicatesOf, row.hit.sound)) {
            paths.append(system::textOf(copy.path));
        }
        record.add("duplicates", paths);
    }
    const auto descriptors = [&] { return library.read(db::descriptorsOf, row.hit.sound); };
    if (const std::optional<similarity::AspectValues> values =
            db::explainLikeness(results.likenesses, row.part, descriptors)) {
        Json aspects = Json::object();
        for (std::size_t aspect = 0; aspect < similarity::aspectCount; ++aspect) {
            aspects.add(similarity::aspectNames[aspect], (*values)[aspect]);
        }
        if (const std::optional<float> source =
                db::sourceLikenessOf(results, row.hit.sound, row.hit.part)) {
            aspects.add(db::weightNames[db::sourceAspect], *source);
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
    path += row.hit.isByEar ? " (by ear)" : "";
    path += row.hit.isNear ? " (near)" : "";
    const analysis::Part& part = row.part;
    return {text::formatFixed(row.hit.score, 2),
            text::formatFixed(row.durationS, 2),
            row.hit.part == db::wholePart ? "whole"
                                          : text::formatFixed(part.span.startS, 2) + ":" +
                                                text::formatFixed(part.span.endS, 2),
            classText(part.shape, morphology::Profile::Gesture),
            classText(part.shape, morphology::Profile::Dynamic),
            classText(part.shape, morphology::Profile::Melodic),
            classText(part.shape, morphology::Profile::Iteration),
            path};
}

Json withFields(Json record, const db::SoundRow& row, std::span<const std::string> names) {
    Json fields = Json::object();
    for (const std::string& name : names) {
        fields.add(name, row.fields.contains(name) ? Json(row.fields.at(name)) : Json());
    }
    return names.empty() ? record : record.add("metadata", fields);
}

std::vector<std::string> withFields(std::vector<std::string> cells, const db::SoundRow& row,
                                    std::span<const std::string> names) {
    for (const std::string& name : names) {
        cells.insert(cells.end() - 1, row.fields.contains(name) ? row.fields.at(name) : "");
    }
    return cells;
}

/// Replaces each expanded hit with its matching events, or keeps it if none matches.
std::vector<db::Hit> rowsOf(const db::Results& results) {
    std::vector<db::Hit> rows;
    for (const db::Hit& hit : results.hits) {
        const std::size_t before = rows.size();
        if (const auto events = results.events.find(hit.sound); events != results.events.end()) {
            std::ranges::copy_if(events->second, std::back_inserter(rows),
                                 [](const db::Hit& event) { return event.score > 0; });
        }
        if (rows.size() == before) {
            rows.push_back(hit);
        }
    }
    return rows;
}

ExitCode performSearch(const Arguments& arguments) {
    const std::optional<std::string> name = arguments.value("save");
    if (const std::optional<Failure> failure =
            db::whyNoName("saved search", name.value_or("any"))) {
        throw UsageError(failure->reason);
    }
    db::Engine library = name ? editLibrary(arguments) : readLibrary(arguments);
    const db::Query asked = queryOf(arguments, library);
    db::Query query = asked;
    query.limit = query.limit.value_or(defaultLimit);
    const db::Results results = runSearch(library, query, arguments.has("each-event"));
    if (name) {
        orFail(library.apply({db::SetSavedSearch{*name, db::toText(asked)}}));
    }

    std::vector<std::string> shown = arguments.values("show");
    std::ranges::transform(shown, shown.begin(), metadata::fieldNameOf);
    std::vector<std::string> headings{"score",   "seconds", "part",      "gesture",
                                      "dynamic", "melodic", "iteration", "path"};
    headings.insert(headings.end() - 1, shown.begin(), shown.end());
    TextTable table(headings);
    const std::vector<db::Hit> listed = rowsOf(results);
    const std::span<const db::Hit> hits = listed;
    for (std::size_t first = 0; first < hits.size(); first += pageRows) {
        for (const std::optional<db::SoundRow>& row : library.read(
                 db::fetchRows, hits.subspan(first, std::min(pageRows, hits.size() - first)))) {
            if (row) {
                arguments.json()
                    ? printJson(withFields(resultJson(library, *row, query, results), *row, shown))
                    : table.addRow(
                          withFields(resultCells(*row, query.foldsDuplicates), *row, shown));
            }
        }
    }
    if (!arguments.json() && !hits.empty()) {
        table.print();
        flushOutput();
        if (results.hits.size() < results.matches) {
            printWarning("the first " + std::to_string(results.hits.size()) + " of " +
                         std::to_string(results.matches) + " matches; --limit N shows more");
        }
    }
    return ExitCode::Done;
}

} // namespace

Command searchCommand() {
    std::vector<Option> options = queryOptions();
    options.push_back({"limit", "N", "At most so many results; by default 50"});
    options.push_back(
        {"each-event", "", "A row for each matching event of a file, not only its best"});
    options.push_back({"show", "FIELD", "Print this metadata field too", true});
    options.push_back({"save", "NAME", "Keep this search under a name"});
    return {"search",
            "[TEXT...]",
            "Find sounds by words, shape, an example or a sketch; the best come first",
            "search --gesture riser --melodic up,up-down --duration 1:3",
            options,
            performSearch};
}

} // namespace sonomorph::cli
