#include "core/signal/audio/IntegratedLoudness.h"

#include <cmath>
#include <ebur128.h>

namespace sonomorph::audio {

struct IntegratedLoudness::Meter {
    ebur128_state* state;
};

void IntegratedLoudness::Deleter::operator()(Meter* meter) const {
    ebur128_destroy(&meter->state);
    delete meter;
}

IntegratedLoudness::IntegratedLoudness(int sampleRateHz, const ChannelLayout& layout) {
    constexpr int lowestRateHz = 4000; // the K-weighting's shelf at 1.7 kHz must lie in the band
    ebur128_state* const state =
        sampleRateHz < lowestRateHz
            ? nullptr
            : ebur128_init(static_cast<unsigned>(layout.channels.size()),
                           static_cast<unsigned>(sampleRateHz), EBUR128_MODE_I);
    if (state == nullptr) {
        return;
    }
    meter_.reset(new Meter{state});
    // libebur128 wants a speaker for each channel, but only that speaker's weight matters.
    for (unsigned channel = 0; channel < layout.channels.size(); ++channel) {
        const float weight = loudnessWeight(layout, layout.channels[channel]);
        const int speaker = weight > 1 ? EBUR128_LEFT_SURROUND : EBUR128_CENTER;
        ebur128_set_channel(state, channel, weight > 0 ? speaker : EBUR128_UNUSED);
    }
}

void IntegratedLoudness::add(std::span<const float> interleaved) {
    if (meter_) {
        ebur128_add_frames_float(meter_->state, interleaved.data(),
                                 interleaved.size() / meter_->state->channels);
    }
}

std::optional<float> IntegratedLoudness::lufs() const {
    double lufs = 0;
    const bool isMeasured =
        meter_ && ebur128_loudness_global(meter_->state, &lufs) == EBUR128_SUCCESS;
    return isMeasured && std::isfinite(lufs) ? std::optional(static_cast<float>(lufs))
                                             : std::nullopt;
}

} // namespace sonomorph::audio
