#pragma once

#include "core/analysis/live/CubebLibrary.h"
#include "core/analysis/live/Microphone.h"

#include <functional>

namespace sonomorph::live {

/// A connection to the system's audio, for one thread. Any call, and its destruction, may wait as
/// long as a sound server hangs.
class SoundSystem {
public:
    enum class Interruption : std::uint8_t {
        Moved, ///< the server has put the stream on another device, none of whose audio is passed
               ///< on
        Broken,
    };

    /// Called on another thread.
    struct Listener {
        std::function<void(std::span<const float>)> onSamples;
        std::function<void(Interruption)> onInterruption;
    };

    static Result<std::unique_ptr<SoundSystem>> connect();

    SoundSystem(const CubebLibrary& library, cubeb* context);
    ~SoundSystem();
    SoundSystem(const SoundSystem&) = delete;
    SoundSystem& operator=(const SoundSystem&) = delete;

    const std::vector<InputDevice>& inputs() const { return inputs_; }

    /// Starts to record mono at the analysis rate from one of `inputs`, once, until destruction.
    bool record(const std::string& name, std::size_t blockSamples, Listener listener);

private:
    bool listInputs();
    bool hasMoved(cubeb_stream* stream) const;

    const CubebLibrary& cubeb_;
    cubeb* context_;
    std::string backend_;
    cubeb_device_collection devices_{};
    std::vector<InputDevice> inputs_;
    std::string recorded_;
    Listener listener_;
    cubeb_stream* stream_ = nullptr;
};

} // namespace sonomorph::live
