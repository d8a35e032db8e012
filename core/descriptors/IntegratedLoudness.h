#pragma once

#include "core/audio/ChannelLayout.h"
#include "core/descriptors/Reading.h"

#include <memory>
#include <span>
#include <vector>

namespace sonomorph::descriptors {

/// Integrated loudness by EBU R128, in LUFS; none under 400 ms, or below its gate at -70 LUFS.
///
/// libebur128 filters and weighs the channels. Its own gating would add up every sample four times,
/// once for each block that overlaps it, so it is asked for each 100 ms and the gates are here.
class IntegratedLoudness {
public:
    IntegratedLoudness(int sampleRateHz, const audio::ChannelLayout& layout);
    ~IntegratedLoudness();

    void add(std::span<const float> interleaved);
    Reading lufs() const;

private:
    class Filter;

    std::unique_ptr<Filter> filter_;
    std::size_t channels_;
    std::size_t stepFrames_;
    std::size_t framesInStep_ = 0;
    std::size_t silentFrames_ = 0;
    std::vector<double> stepPowers_;
};

} // namespace sonomorph::descriptors
