#include "core/descriptors/ChannelMeter.h"

#include "core/dsp/VectorMath.h"

#include <xxhash.h>

namespace sonomorph::descriptors {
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

/// Whole frames of 2, 6 or 8 channels fill it, so each of its sums belongs to one channel.
using EnergyRun = std::array<float, 24>;

/// The sums do not wait for each other, as one for each channel would.
EnergyRun energiesOf(std::span<const float> interleaved) {
    EnergyRun sums{};
    for (; interleaved.size() >= sums.size(); interleaved = interleaved.subspan(sums.size())) {
        for (std::size_t place = 0; place < sums.size(); ++place) {
            sums[place] += interleaved[place] * interleaved[place];
        }
    }
    for (std::size_t place = 0; place < interleaved.size(); ++place) {
        sums[place] += interleaved[place] * interleaved[place];
    }
    return sums;
}

} // namespace

ChannelMeter::ChannelMeter(const audio::AudioFormat& format, std::size_t mutedFrames)
    : loudness_(format),
      hash_(XXH3_createState(), [](XXH3_state_t* state) { XXH3_freeState(state); }),
      channels_(static_cast<std::size_t>(format.channels)),
      rateHz_(static_cast<std::size_t>(format.sampleRateHz)), mutedFrames_(mutedFrames) {
    if (!hash_) {
        throw std::bad_alloc();
    }
    XXH3_64bits_reset_withSeed(hash_.get(), rateHz_ << 16U | channels_);
}

void ChannelMeter::add(std::span<const float> interleaved) {
    XXH3_64bits_update(hash_.get(), interleaved.data(), interleaved.size_bytes());
    if (frames_ < mutedFrames_) {
        const std::vector<float> silence(
            std::min(interleaved.size(), (mutedFrames_ - frames_) * channels_));
        measure(silence);
        interleaved = interleaved.subspan(silence.size());
    }
    measure(interleaved);
}

void ChannelMeter::measure(std::span<const float> interleaved) {
    peak_ = std::max(peak_, dsp::peakOf(interleaved));
    loudness_.add(interleaved);
    addStereo(interleaved);
    frames_ += interleaved.size() / channels_;
}

Reading ChannelMeter::peakDbfs() const {
    return 20 * std::log10(peak_);
}

std::uint64_t ChannelMeter::hash() const {
    return XXH3_64bits_digest(hash_.get());
}

std::deque<StereoEnergy> ChannelMeter::takeStereo(std::size_t count) {
    const auto end = stereo_.begin() + static_cast<std::ptrdiff_t>(std::min(count, stereo_.size()));
    std::deque<StereoEnergy> taken(stereo_.begin(), end);
    stereo_.erase(stereo_.begin(), end);
    takenSteps_ += taken.size();
    return taken;
}

void ChannelMeter::addStereo(std::span<const float> interleaved) {
    constexpr auto stepsPerS = static_cast<std::size_t>(frameRateHz);
    const std::span<const Side> sides = sidesOf(channels_);
    const std::size_t frames = sides.empty() ? 0 : interleaved.size() / channels_;
    for (std::size_t first = 0; first < frames;) {
        const std::size_t step = (frames_ + first) * stepsPerS / rateHz_;
        const std::size_t end =
            std::min(((step + 1) * rateHz_ + stepsPerS - 1) / stepsPerS - frames_, frames);
        stereo_.resize(step + 1 - takenSteps_);
        const EnergyRun sums =
            energiesOf(interleaved.subspan(first * channels_, (end - first) * channels_));
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            float energy = 0;
            for (std::size_t place = channel; place < sums.size(); place += channels_) {
                energy += sums[place];
            }
            energy /= sides[channel] == Side::Both ? 2.0F : 1.0F;
            stereo_.back().left += sides[channel] != Side::Right ? energy : 0.0F;
            stereo_.back().right += sides[channel] != Side::Left ? energy : 0.0F;
        }
        first = end;
    }
}

} // namespace sonomorph::descriptors
