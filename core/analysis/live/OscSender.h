#pragma once

#include "core/analysis/live/LiveRecord.h"
#include "core/base/Result.h"

#include <chrono>
#include <optional>

namespace sonomorph::live {

/// Sends records over UDP, each as one OSC bundle. It never waits for a receiver, and receives
/// nothing.
class OscSender {
public:
    /// For "HOST:PORT". The host is looked up when the first record is sent.
    static Result<OscSender> to(std::string_view target);

    /// The bundle is stamped with `time`. It holds /sonomorph/time_s and a message for each field,
    /// with its values as floats, and with none if it is undefined.
    std::optional<Failure> send(const LiveRecord& record,
                                std::chrono::system_clock::time_point time);

private:
    explicit OscSender(std::shared_ptr<void> address) : address_(std::move(address)) {}

    std::shared_ptr<void> address_;
    std::string path_;
};

} // namespace sonomorph::live
