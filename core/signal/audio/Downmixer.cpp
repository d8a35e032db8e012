#include "core/signal/audio/Downmixer.h"

#include "core/signal/dsp/SampleKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph::audio {
namespace {

// Correlation thresholds with hysteresis, so that a channel's polarity does not flip to and fro.
constexpr double mirroredBelow = -0.7;
constexpr double restoredAbove = -0.3;

} // namespace

Downmixer::Downmixer(const ChannelLayout& layout) : frameSamples_(layout.channels.size()) {
    if (layout.has(Channel::Side)) {
        decoder_.emplace(layout);
        frameSamples_ = 2;
    }
    for (std::size_t place = 0; place < frameSamples_; ++place) {
        const Channel channel = layout.channels[place];
        const bool isDirection = channel > Channel::W && channel <= Channel::HigherOrder;
        if (decoder_ || !isDirection || !layout.has(Channel::W)) {
            channels_.push_back({place});
        }
    }
}

std::span<const float> Downmixer::mix(std::span<const float> interleaved) {
    if (frameSamples_ == 1) {
        return interleaved;
    }
    if (decoder_) {
        interleaved = decoder_->fold(interleaved);
    }
    const std::size_t count = channels_.size();
    const std::size_t frames = interleaved.size() / frameSamples_;
    apart_.resize(interleaved.size());
    dsp::deinterleave(interleaved, frameSamples_, apart_);
    for (Input& channel : channels_) {
        channel.samples = std::span(apart_).subspan(channel.place * frames, frames);
    }
    choosePolarities();
    mono_.assign(frames, 0.0F);
    for (const Input& channel : channels_) {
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

    const Input& reference = channels_[reference_];
    const float upright = reference.polarity;
    for (Input& channel : channels_) {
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
