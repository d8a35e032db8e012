#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/AudioSource.h"

#include <memory>
#include <string_view>

namespace sonomorph::decoding {

/// A source as a codec gives it. Its format may be past the limits and its samples not finite,
/// which `openAudio` sees to. It is asked for at least one frame, and never for a negative one.
class Decoder : public audio::AudioSource {
public:
    /// The length that the file claims, which may be wrong; 0 if it makes no claim.
    virtual std::int64_t claimedFrames() const = 0;
};

using OpenedDecoder = Result<std::unique_ptr<Decoder>>;

/// For `AudioFormat::name`: "FLAC", "Ogg Vorbis", "WAV ADPCM". The codec may be empty.
inline std::string formatName(std::string_view container, std::string_view codec) {
    std::string name(container);
    return codec.empty() || codec == container ? name : name.append(" ").append(codec);
}

} // namespace sonomorph::decoding
