#include "core/audio/Downmixer.h"

#include "core/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph::audio {
namespace {

// The gap between the two keeps a channel from flapping.
constexpr double mirroredBelow = -0.7;
constexpr double restoredAbove = -0.3;

} // namespace

Downmixer::Downmixer(int channels) : channels_(static_cast<std::size_t>(channels)) {}

std::span<const float> Downmixer::mix(std::span<const float> interleaved) {
    const std::size_t count = channels_.size();
    if (count == 1) {
        return interleaved;
    }
    const std::size_t frames = interleaved.size() / count;
    for (std::size_t index = 0; index < count; ++index) {
        std::vector<float>& samples = channels_[index].samples;
        samples.resize(frames);
        for (std::size_t frame = 0; frame < frames; ++frame) {
            samples[frame] = interleaved[frame * count + index];
        }
    }
    choosePolarities();
    mono_.assign(frames, 0.0F);
    for (const Channel& channel : channels_) {
        dsp::addScaled(channel.samples, channel.polarity / static_cast<float>(count), mono_);
    }
    return mono_;
}

void Downmixer::choosePolarities() {
    std::size_t strongest = reference_;
    for (std::size_t index = 0; index < channels_.size(); ++index) {
        channels_[index].energy += dsp::dot(channels_[index].samples, channels_[index].samples);
        strongest = channels_[index].energy > channels_[strongest].energy ? index : strongest;
    }
    const bool isNewReference = channels_[strongest].energy > 4 * channels_[reference_].energy;
    reference_ = isNewReference ? strongest : reference_;

    const Channel& reference = channels_[reference_];
    const float upright = reference.polarity;
    for (Channel& channel : channels_) {
        channel.withReference = (isNewReference ? 0 : channel.withReference) +
                                dsp::dot(channel.samples, reference.samples);
        const double scale = std::sqrt(channel.energy * reference.energy);
        if (channel.withReference < mirroredBelow * scale) {
            channel.polarity = -upright;
        } else if (channel.withReference > restoredAbove * scale) {
            channel.polarity = upright;
        }
    }
}

} // namespace sonomorph::audio
