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
    audio::ChannelLayout layout;     ///< empty to use the decoder's
};

/// Wraps a decoder of `file` so that it meets the contract of `AudioSource`. Fails if the audio is
/// empty or exceeds the limits.
Result<std::unique_ptr<audio::AudioSource>>
checkedSource(std::unique_ptr<Decoder> decoder, const Bytes& file, const Findings& findings);

} // namespace sonomorph::decoding
