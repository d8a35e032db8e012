#include "core/signal/audio/StereoFold.h"

#include <numbers>

namespace sonomorph::audio {
namespace {

std::array<float, 2> stereoGains(Channel channel, Ambisonics convention) {
    constexpr float halfPower = std::numbers::sqrt2_v<float> / 2;
    // In SN3D, a source at the left is as strong in Y as in W.
    const float omni = convention == Ambisonics::Fuma ? halfPower : 0.5F;
    const float eight = convention == Ambisonics::N3d ? std::numbers::inv_sqrt3_v<float> / 2 : 0.5F;
    switch (channel) {
    case Channel::Left:
        return {1, 0};
    case Channel::Right:
        return {0, 1};
    case Channel::Side:
        return {halfPower, -halfPower};
    case Channel::W:
        return {omni, omni};
    case Channel::Y:
        return {eight, -eight};
    case Channel::Lfe:
    case Channel::X:
    case Channel::Z:
    case Channel::HigherOrder:
        return {0, 0};
    default:
        return {sideOf(channel) > 0 ? 0 : halfPower, sideOf(channel) < 0 ? 0 : halfPower};
    }
}

} // namespace

StereoFold::StereoFold(const ChannelLayout& layout) {
    for (const Channel channel : layout.channels) {
        gains_.push_back(layout.channels.size() == 1 ? std::array{1.0F, 1.0F}
                                                     : stereoGains(channel, layout.ambisonics));
    }
}

std::span<const float> StereoFold::fold(std::span<const float> interleaved) {
    const std::size_t frames = interleaved.size() / gains_.size();
    stereo_.assign(2 * frames, 0.0F);
    for (std::size_t channel = 0; channel < gains_.size(); ++channel) {
        const auto [left, right] = gains_[channel];
        for (std::size_t frame = 0; frame < frames && (left != 0 || right != 0); ++frame) {
            const float sample = interleaved[frame * gains_.size() + channel];
            stereo_[2 * frame] += left * sample;
            stereo_[2 * frame + 1] += right * sample;
        }
    }
    return stereo_;
}

} // namespace sonomorph::audio
