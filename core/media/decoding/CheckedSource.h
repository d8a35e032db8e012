#pragma once

#include "core/media/decoding/Bytes.h"
#include "core/media/decoding/Decoder.h"

namespace sonomorph::decoding {

/// What the container says about the audio, beyond what its decoder knows.
struct Findings {
    std::string name; ///< of the format, if not the decoder's
    std::string warning;
    std::int64_t leadFrames = 0;     ///< the encoder's delay, which is skipped
    std::int64_t frames = INT64_MAX; ///< anything after these is padding
    audio::ChannelLayout layout;     ///< empty for the decoder's
};

/// Holds a decoder of `file` to the contract of `AudioSource`. Refuses it if it is past the limits
/// or gives no audio.
Result<std::unique_ptr<audio::AudioSource>>
checkedSource(std::unique_ptr<Decoder> decoder, const Bytes& file, const Findings& findings);

} // namespace sonomorph::decoding
