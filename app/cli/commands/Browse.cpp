#include "app/cli/commands/Commands.h"
#include "app/cli/commands/QueryOptions.h"
#include "app/cli/frame/Json.h"
#include "app/cli/frame/OpenLibrary.h"
#include "app/cli/frame/Output.h"
#include "db/search/Searcher.h"

#include "core/base/system/Paths.h"

namespace sonomorph::cli {
namespace {

ExitCode performBrowse(const Arguments& arguments) {
    db::Engine library = readLibrary(arguments);
    const db::Facets facets = library.searcher().facetsOf(queryOf(arguments, library));
    TextTable table({"sounds", "field", "value"});
    const auto print = [&](const std::string& field, const db::NameCount& entry,
                           const std::string& category = {}) {
        if (arguments.json()) {
            Json record = Json::object()
                              .add("field", field)
                              .add("value", entry.name)
                              .add("sounds", entry.sounds);
            printJson(category.empty() ? record : record.add("category", category));
        }
        table.addRow({std::to_string(entry.sounds), field,
                      category.empty() ? entry.name : category + " / " + entry.name});
    };
    for (const auto& [category, subcategories] : facets.categories) {
        print("category", category);
        for (const db::NameCount& subcategory : subcategories) {
            print("subcategory", subcategory, category.name);
        }
    }
    for (const auto& [field, entries] : {std::pair{"library", &facets.libraries},
                                         {"channels", &facets.channels},
                                         {"rate", &facets.rates}}) {
        for (const db::NameCount& entry : *entries) {
            print(field, entry);
        }
    }
    for (const auto& [path, sounds] : facets.folders) {
        print("folder", {system::textOf(path), sounds});
    }
    if (!arguments.json()) {
        table.print();
    }
    return ExitCode::Done;
}

} // namespace

Command browseCommand() {
    return {"browse",
            "[TEXT...]",
            "Count what a search finds by category, library, channels, rate and folder",
            "browse door --channels 2",
            queryOptions(),
            performBrowse};
}

} // namespace sonomorph::cli
