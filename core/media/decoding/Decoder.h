#pragma once

#include "core/base/Result.h"
#include "core/signal/audio/AudioSource.h"

#include <memory>
#include <string_view>

namespace sonomorph::decoding {

/// A codec's unchecked output: the format may exceed the limits and samples may not be finite,
/// which `openAudio` handles. Callers ask for at least one frame and never seek to a negative one.
class Decoder : public audio::AudioSource {
public:
    const audio::AudioFormat& format() const final { return format_; }
    std::int64_t expectedFrames() const final { return claimedFrames_; }
    std::string warning() const override { return std::string(warning_); }

protected:
    audio::AudioFormat format_;
    std::int64_t claimedFrames_ = 0;
    std::string_view warning_; ///< one of `damage`
};

using OpenedDecoder = Result<std::unique_ptr<Decoder>>;

/// For `AudioFormat::name`: "FLAC", "Ogg Vorbis", "WAV ADPCM". The codec may be empty.
inline std::string formatName(std::string_view container, std::string_view codec) {
    std::string name(container);
    return codec.empty() || codec == container ? name : name.append(" ").append(codec);
}

} // namespace sonomorph::decoding
