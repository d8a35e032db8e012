#pragma once

#include "core/base/Result.h"

#include <string>

// Ardour has no remote command that imports. So an editor hook, which it calls ten times a second,
// looks for a request. That needs no network port and none of the user's action slots.

namespace sonomorph::spotting {

/// `prepare` for Ardour: gives the hook to each version of it that this user has run.
Result<std::string> installArdourHook();

/// Whether the settings of the newest of those versions hold the hook.
bool hasArdourHook();

} // namespace sonomorph::spotting
