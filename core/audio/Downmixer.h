#pragma once

#include <span>
#include <vector>

namespace sonomorph::audio {

/// The mean of all channels (Lerch, 3.1.1), except that a channel which mirrors the strongest one
/// is inverted first, so that they do not cancel.
class Downmixer {
public:
    explicit Downmixer(int channels);

    /// Returns one sample a frame, valid until the next call. Polarity changes between calls only.
    std::span<const float> mix(std::span<const float> interleaved);

private:
    struct Channel {
        std::vector<float> samples;
        double energy = 0;
        double withReference = 0; ///< sum of products with the reference channel
        float polarity = 1;
    };

    void choosePolarities();

    std::vector<Channel> channels_;
    std::size_t reference_ = 0;
    std::vector<float> mono_;
};

} // namespace sonomorph::audio
