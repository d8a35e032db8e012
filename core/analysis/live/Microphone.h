#pragma once

#include "core/analysis/live/LiveInput.h"

#include <memory>
#include <vector>

// Audio input from the system's sound server. No call waits for the server for more than a few
// seconds.

namespace sonomorph::live {

struct InputDevice {
    std::string name;
    std::string description;
    bool isMonitor = false; ///< it records what an output plays
    bool isDefault = false;
    bool isUnplugged = false; ///< a socket that is known to be empty

    bool operator==(const InputDevice&) const = default;
};

Result<std::vector<InputDevice>> listInputDevices();

/// Records at the analysis rate, in blocks of about `blockSamples`, from the device of that name or
/// description. An empty `device` means the system's default, or the first microphone if the
/// default is a monitor. If the device goes, reading fails; it never switches to another.
Result<std::unique_ptr<LiveInput>> openMicrophone(const std::string& device,
                                                  std::size_t blockSamples);

} // namespace sonomorph::live
