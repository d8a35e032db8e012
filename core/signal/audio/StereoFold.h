#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <array>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Makes left and right of any layout. Mono goes to both as it is. Speakers go to their side, all
/// but the front pair 3 dB down and without the LFE (ITU-R BS.775), and tracks go to the middle.
/// Mid-side is decoded at equal power, and ambisonics as two cardioids that face left and right.
/// The sum may exceed full scale.
class StereoFold {
public:
    explicit StereoFold(const ChannelLayout& layout);

    /// Returns two samples a frame, valid until the next call.
    std::span<const float> fold(std::span<const float> interleaved);

    /// Of each channel, to the left and the right.
    std::span<const std::array<float, 2>> gains() const { return gains_; }

private:
    std::vector<std::array<float, 2>> gains_;
    std::vector<float> stereo_;
};

} // namespace sonomorph::audio
