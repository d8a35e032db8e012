#pragma once

#include "app/cli/frame/Command.h"
#include "db/search/query/Results.h"
#include "db/store/file/Library.h"

namespace sonomorph::cli {

/// The options of every command that takes a search, but for --limit.
std::vector<Option> queryOptions();

/// The search that the options and operands ask for, on top of any saved one that they name.
db::Query queryOf(const Arguments& arguments, db::Library& library);

/// Runs a search, and says on standard error how to widen one that finds nothing.
db::Results runSearch(db::Library& library, const db::Query& query, bool opensHits = false);

} // namespace sonomorph::cli
