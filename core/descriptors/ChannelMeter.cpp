#include "core/descriptors/ChannelMeter.h"

#include "core/dsp/VectorMath.h"

#include <ebur128.h>
#include <xxhash.h>

namespace sonomorph {
namespace {

enum class Side { Left, Right, Both };

/// The order of WAV files is assumed for stereo, 5.1 and 7.1. Other counts, such as ambisonics and
/// a recorder's separate tracks, have no left and right.
std::span<const Side> sidesOf(std::size_t channels) {
    static constexpr std::array<Side, 8> sides{Side::Left, Side::Right, Side::Both, Side::Both,
                                               Side::Left, Side::Right, Side::Left, Side::Right};
    const bool isKnown = channels == 2 || channels == 6 || channels == 8;
    return {sides.data(), isKnown ? channels : 0};
}

} // namespace

struct ChannelMeter::Libraries {
    /// Null for a rate or a number of channels that libebur128 does not take.
    ebur128_state* loudness = nullptr;
    XXH3_state_t* hash = nullptr;
};

ChannelMeter::ChannelMeter(const AudioFormat& format)
    : libraries_(std::make_unique<Libraries>()),
      channels_(static_cast<std::size_t>(format.channels)),
      rateHz_(static_cast<std::size_t>(format.sampleRateHz)) {
    libraries_->hash = XXH3_createState();
    if (libraries_->hash == nullptr) {
        throw std::bad_alloc();
    }
    XXH3_64bits_reset_withSeed(libraries_->hash, rateHz_ << 16U | channels_);
    libraries_->loudness = ebur128_init(static_cast<unsigned>(channels_), rateHz_, EBUR128_MODE_I);
    // Its default layout is 5.1, which would pass over the fourth channel and all after the sixth.
    for (unsigned channel = 3; libraries_->loudness != nullptr && channel < channels_; ++channel) {
        if (channels_ > 6 && (channels_ != 8 || channel > 5)) {
            ebur128_set_channel(libraries_->loudness, channel, EBUR128_CENTER);
        }
    }
}

ChannelMeter::~ChannelMeter() {
    if (libraries_->loudness != nullptr) {
        ebur128_destroy(&libraries_->loudness);
    }
    XXH3_freeState(libraries_->hash);
}

void ChannelMeter::add(std::span<const float> interleaved) {
    const std::size_t frames = interleaved.size() / channels_;
    peak_ = std::max(peak_, peakOf(interleaved));
    XXH3_64bits_update(libraries_->hash, interleaved.data(), interleaved.size_bytes());
    if (libraries_->loudness != nullptr) {
        ebur128_add_frames_float(libraries_->loudness, interleaved.data(), frames);
    }
    addStereo(interleaved);
    frames_ += frames;
}

Reading ChannelMeter::peakDbfs() const {
    return 20 * std::log10(peak_);
}

Reading ChannelMeter::loudnessLufs() const {
    double lufs = 0;
    const bool isKnown = libraries_->loudness != nullptr &&
                         ebur128_loudness_global(libraries_->loudness, &lufs) == EBUR128_SUCCESS;
    return isKnown ? Reading(lufs) : Reading();
}

std::uint64_t ChannelMeter::hash() const {
    return XXH3_64bits_digest(libraries_->hash);
}

void ChannelMeter::addStereo(std::span<const float> interleaved) {
    constexpr auto stepsPerS = static_cast<std::size_t>(frameRateHz);
    const std::span<const Side> sides = sidesOf(channels_);
    const std::size_t frames = sides.empty() ? 0 : interleaved.size() / channels_;
    for (std::size_t first = 0; first < frames;) {
        const std::size_t step = (frames_ + first) * stepsPerS / rateHz_;
        const std::size_t end =
            std::min(((step + 1) * rateHz_ + stepsPerS - 1) / stepsPerS - frames_, frames);
        stereo_.resize(step + 1);
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            float energy = 0;
            for (std::size_t frame = first; frame < end; ++frame) {
                const float sample = interleaved[frame * channels_ + channel];
                energy += sample * sample;
            }
            energy /= sides[channel] == Side::Both ? 2.0F : 1.0F;
            stereo_.back().left += sides[channel] != Side::Right ? energy : 0.0F;
            stereo_.back().right += sides[channel] != Side::Left ? energy : 0.0F;
        }
        first = end;
    }
}

} // namespace sonomorph
