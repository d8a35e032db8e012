#pragma once

#include "core/base/Result.h"

#include <cstdint>
#include <string>

// Ardour has no remote command that imports. So an editor hook, which it calls ten times a second,
// looks for a request. That needs no network port and none of the user's action slots.

namespace sonomorph::spotting {

/// `prepare` for Ardour: gives the hook to each version of it that this user has run.
Result<std::string> installArdourHook();

enum class HookState : std::uint8_t {
    Absent,
    Outdated, ///< taken over from a version that numbers its signals differently, so never called
    Present,
};

/// What the settings of the newest of those versions hold.
HookState ardourHookState();

} // namespace sonomorph::spotting
