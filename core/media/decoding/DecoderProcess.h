#pragma once

#include "core/media/decoding/SoundFiles.h"

#include <chrono>
#include <stdexcept>
#include <stop_token>

namespace sonomorph::decoding {

/// A decoder process has crashed or stopped responding. Only its sound is affected.
class DecoderLost : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Long enough for a sleeping drive to wake.
inline constexpr std::chrono::seconds decoderPatience{20};

/// As `openSound`, but another process decodes, so that this one outlives a crash or a hang. The
/// source belongs to the calling thread, which keeps the process for its next sound. This and all
/// the source's calls throw `Cancelled` on `stop`; the latter also throw `DecoderLost`.
Result<std::unique_ptr<audio::AudioSource>>
openInDecoderProcess(const SoundFiles& files, const std::stop_token& stop,
                     std::chrono::milliseconds patience = decoderPatience);

} // namespace sonomorph::decoding
