#pragma once

#include "core/signal/audio/AudioSource.h"

#include <vector>

namespace sonomorph::audio {

/// Audio that is already in memory: a recorded imitation, or a generated sound.
class MemorySource final : public AudioSource {
public:
    MemorySource(std::vector<float> interleaved, int sampleRateHz, int channels);

    const AudioFormat& format() const override { return format_; }
    std::size_t read(std::span<float> interleaved) override;
    void seek(std::int64_t frame) override;

private:
    std::vector<float> samples_;
    AudioFormat format_;
    std::size_t position_ = 0;
};

} // namespace sonomorph::audio
