#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// `evaluate --retrieval`: prints how well a search by example finds the sounds of its own class,
/// for each table by itself.
ExitCode evaluateRetrieval(const Arguments& arguments);

} // namespace sonomorph::cli
