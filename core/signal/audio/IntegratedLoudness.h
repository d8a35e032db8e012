#pragma once

#include "core/signal/audio/ChannelLayout.h"

#include <memory>
#include <optional>
#include <span>

namespace sonomorph::audio {

/// Integrated loudness by EBU R128, in LUFS, as libebur128 measures it. None under 400 ms, below
/// the gate at -70 LUFS, at a rate below 4 kHz, or for more than 64 channels.
class IntegratedLoudness {
public:
    IntegratedLoudness(int sampleRateHz, const ChannelLayout& layout);

    void add(std::span<const float> interleaved);
    std::optional<float> lufs() const;

private:
    struct Meter; ///< libebur128's state has no name that could be declared here
    struct Deleter {
        void operator()(Meter* meter) const;
    };

    std::unique_ptr<Meter, Deleter> meter_;
};

} // namespace sonomorph::audio
