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
    bool isMonitor = false; ///< it hears what an output plays
    bool isDefault = false;
    bool isUnplugged = false; ///< a socket that is known to be empty

    bool operator==(const InputDevice&) const = default;
};

Result<std::vector<InputDevice>> listInputDevices();

/// Records at the analysis rate, in blocks of about `blockSamples`, from the device of that name
/// or description, or for an empty one from the system's default; where that is a monitor, from
/// the first microphone instead. If the device goes, reading fails; it never carries on with
/// another.
Result<std::unique_ptr<LiveInput>> openMicrophone(const std::string& device,
                                                  std::size_t blockSamples);

} // namespace sonomorph::live
