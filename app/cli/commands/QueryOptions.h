#pragma once

#include "app/cli/frame/Command.h"
#include "db/engine/Engine.h"
#include "db/search/query/Results.h"

namespace sonomorph::cli {

/// The options shared by every command that takes a search, except --limit.
std::vector<Option> queryOptions();

/// The search that the options and operands ask for, on top of any saved one that they name.
db::Query queryOf(const Arguments& arguments, db::Engine& library);

/// Runs a search, and says on standard error how to widen one that finds nothing.
db::Results runSearch(db::Engine& library, const db::Query& query, bool opensHits = false);

} // namespace sonomorph::cli
