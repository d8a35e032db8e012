#pragma once

#include "app/cli/frame/Command.h"

namespace sonomorph::cli {

/// `evaluate --icons`: end-to-end recall and precision of a search by icons.
ExitCode evaluateIcons(const Arguments& arguments);

} // namespace sonomorph::cli
