#pragma once

#include "core/base/Result.h"

#include <cstdint>
#include <string>

// Ardour has no remote command that imports. So we install an editor hook, which Ardour calls ten
// times a second to poll for a request. That needs no network port and none of the action slots.

namespace sonomorph::spotting {

/// `prepare` for Ardour: installs the hook in each version of Ardour that this user has run.
Result<std::string> installArdourHook();

enum class HookState : std::uint8_t {
    Absent,
    Outdated, ///< copied from a version that numbers its signals differently, so never called
    Present,
};

/// The hook's state in the settings of the newest version of Ardour that this user has run.
HookState ardourHookState();

} // namespace sonomorph::spotting
