#pragma once

#include "core/audio/ChannelLayout.h"
#include "core/descriptors/Reading.h"

#include <memory>
#include <span>

namespace sonomorph::descriptors {

/// Integrated loudness by EBU R128, in LUFS, as libebur128 measures it. None under 400 ms, below
/// the gate at -70 LUFS, at a rate below 4 kHz, or for more than 64 channels.
class IntegratedLoudness {
public:
    IntegratedLoudness(int sampleRateHz, const audio::ChannelLayout& layout);

    void add(std::span<const float> interleaved);
    Reading lufs() const;

private:
    struct Meter; ///< libebur128's state has no name that could be declared here
    struct Deleter {
        void operator()(Meter* meter) const;
    };

    std::unique_ptr<Meter, Deleter> meter_;
};

} // namespace sonomorph::descriptors
