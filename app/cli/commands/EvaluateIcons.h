#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// `evaluate --icons`: recall and precision of the whole analysis, as a search by icons meets it.
ExitCode evaluateIcons(const Arguments& arguments);

} // namespace sonomorph::cli
