#pragma once

#include "core/audio/ChannelLayout.h"
#include "core/descriptors/Reading.h"
#include "core/dsp/FilteredEnergy.h"

#include <span>
#include <vector>

namespace sonomorph::descriptors {

/// Integrated loudness by EBU R128, in LUFS; none under 400 ms, or below its gate at -70 LUFS.
class IntegratedLoudness {
public:
    IntegratedLoudness(int sampleRateHz, const audio::ChannelLayout& layout);

    void add(std::span<const float> interleaved);
    Reading lufs() const;

private:
    struct Channel {
        float weight = 0;
        dsp::FilteredEnergy::State state{};
    };

    void measure(std::span<const float> interleaved);

    dsp::FilteredEnergy filter_;
    std::vector<Channel> channels_;
    double stepEnergy_ = 0;
    std::size_t stepFrames_;
    std::size_t framesInStep_ = 0;
    std::size_t silentFrames_ = 0;
    std::vector<double> stepPowers_;
};

} // namespace sonomorph::descriptors
