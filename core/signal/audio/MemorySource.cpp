#include "core/signal/audio/MemorySource.h"

#include <algorithm>
#include <cassert>

namespace sonomorph::audio {

MemorySource::MemorySource(std::vector<float> interleaved, int sampleRateHz, int channels)
    : samples_(std::move(interleaved)), format_{sampleRateHz, channels, 32, true, "Memory"} {
    assert(sampleRateHz > 0 && channels > 0);
}

std::size_t MemorySource::read(std::span<float> interleaved) {
    const auto channels = static_cast<std::size_t>(format_.channels);
    const std::size_t frames = std::min(interleaved.size(), samples_.size() - position_) / channels;
    std::copy_n(samples_.data() + position_, frames * channels, interleaved.data());
    position_ += frames * channels;
    return frames;
}

void MemorySource::seek(std::int64_t frame) {
    position_ = std::min(static_cast<std::size_t>(frame * format_.channels), samples_.size());
}

} // namespace sonomorph::audio
