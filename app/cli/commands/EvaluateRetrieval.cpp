#include "app/cli/commands/EvaluateRetrieval.h"

#include "app/cli/frame/Json.h"
#include "app/cli/frame/Output.h"
#include "core/base/text/Numbers.h"
#include "core/training/Retrieval.h"
#include "db/search/query/QueryFields.h"
#include "db/store/sounds/Paths.h"

#include <algorithm>

namespace sonomorph::cli {
namespace {

similarity::AspectValues weightsOf(const Arguments& arguments) {
    db::QueryBuilder builder;
    for (const std::string& list : arguments.values("weights")) {
        if (const std::optional<Failure> failure = builder.set("weights", list)) {
            throw UsageError("--" + failure->reason);
        }
    }
    if (std::ranges::max(db::withoutSource(builder.query().weights)) == 0) {
        throw UsageError("--weights are all 0, so nothing is compared; raise one");
    }
    return db::withoutSource(builder.query().weights);
}

} // namespace

ExitCode evaluateRetrieval(const Arguments& arguments) {
    for (const char* option : {"profile", "features", "model", "folds", "no-copies", "mistakes"}) {
        if (arguments.has(option)) {
            throw UsageError(std::string("--retrieval fits nothing, so leave out --") + option);
        }
    }
    const similarity::AspectValues weights = weightsOf(arguments);
    std::vector<std::string> columns{arguments.value("column").value_or("class")};
    std::ranges::copy(arguments.values("group"), std::back_inserter(columns));
    for (const std::filesystem::path table : arguments.operands()) {
        const std::vector<training::LabelledSound> sounds =
            orFail(training::readLabelTables({&table, 1}, columns));
        showProgress("Searching " + table.string());
        const Result<training::RetrievalScore> result = training::scoreRetrieval(sounds, weights);
        showProgress("");
        const training::RetrievalScore score = orFail(result);
        if (arguments.json()) {
            Json record = Json::object();
            record.add("table", db::absolutePath(table).string());
            record.add("target", columns.front()).add("sounds", score.queries);
            printJson(record.add("vote", score.vote).add("precision_at_10", score.precisionAt10));
        } else {
            printLine(table.string() + ", " + columns.front() + ": vote " +
                      text::formatFixed(100 * score.vote, 1) + "%, P@10 " +
                      text::formatFixed(100 * score.precisionAt10, 1) + "% on " +
                      std::to_string(score.queries) + " examples");
        }
        flushOutput();
    }
    return ExitCode::Done;
}

} // namespace sonomorph::cli
