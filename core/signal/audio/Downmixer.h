#pragma once

#include "core/base/AlignedVector.h"
#include "core/signal/audio/StereoFold.h"

#include <optional>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// The mean of all channels (Lerch, 3.1.1). A channel in antiphase with the strongest is inverted
/// first, so that the two do not cancel. Mid-side is decoded before that, and of ambisonics only W
/// counts.
class Downmixer {
public:
    explicit Downmixer(const ChannelLayout& layout);

    /// Returns one sample a frame, valid until the next call. Polarity changes between calls only.
    std::span<const float> mix(std::span<const float> interleaved);

private:
    struct Input {
        std::size_t place = 0; ///< in a frame
        std::span<const float> samples;
        double energy = 0;
        double withReference = 0; ///< sum of products with the reference channel
        float polarity = 1;
    };

    void choosePolarities();

    std::optional<StereoFold> decoder_;
    std::size_t frameSamples_;
    std::vector<Input> channels_;
    std::size_t reference_ = 0;
    AlignedVector<float> apart_;
    AlignedVector<float> mono_;
};

} // namespace sonomorph::audio
