#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace sonomorph::audio {

struct AudioFormat {
    int sampleRateHz = 0;
    int channels = 0;
    int bitDepth = 0; ///< 0 for lossy codecs, which have none
    bool isFloat = false;
    std::string name; ///< for people: "WAV", "Ogg Vorbis"

    bool operator==(const AudioFormat&) const = default;
};

/// Decoded audio at its own rate and channel count. A frame is one sample of every channel.
class AudioSource {
public:
    virtual ~AudioSource() = default;

    virtual const AudioFormat& format() const = 0;

    /// What the channels carry; one entry for each.
    virtual ChannelLayout layout() const { return usualLayout(format().channels); }

    /// Fills `interleaved` with whole frames and returns their number, which may be fewer than
    /// fit; 0 means the end. Samples are finite, with full scale at 1, which they may exceed.
    virtual std::size_t read(std::span<float> interleaved) = 0;

    /// Like `read`, for samples of more than 24 bits, which a float may not hold exactly.
    virtual std::size_t readExactly(std::span<double> interleaved);

    /// Makes `frame` the next one to be read, exactly. Past the end, nothing more is read.
    virtual void seek(std::int64_t frame) = 0;

    /// How many frames its header claims, which may be wrong; 0 if that is not known.
    virtual std::int64_t expectedFrames() const { return 0; }

    /// What was found damaged in the audio read so far, in plain words; empty if nothing.
    virtual std::string warning() const { return {}; }
};

/// For code that serves both kinds of sample.
inline std::size_t readFrom(AudioSource& source, std::span<float> interleaved) {
    return source.read(interleaved);
}
inline std::size_t readFrom(AudioSource& source, std::span<double> interleaved) {
    return source.readExactly(interleaved);
}

} // namespace sonomorph::audio
