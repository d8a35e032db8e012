#pragma once

#include <span>
#include <vector>

namespace sonomorph::listening {

/// The windows of some passages on which to run inference, and the weight of each.
struct YamnetWindows {
    struct Passage {
        std::vector<float> samples; ///< padded with silence
        std::vector<std::size_t> starts;
    };

    std::vector<Passage> passages;
    std::vector<float> weights; ///< for all the starts in order, adding up to 1; none for silence
    float gain = 1;
};

YamnetWindows chooseWindows(std::span<const std::vector<float>> passages);

} // namespace sonomorph::listening
