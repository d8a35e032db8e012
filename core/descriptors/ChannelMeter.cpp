#include "core/descriptors/ChannelMeter.h"

#include "core/dsp/VectorMath.h"

#include <xxhash.h>

#include <algorithm>
#include <array>

namespace sonomorph::descriptors {
namespace {

std::vector<StereoEnergy> stereoShares(const audio::ChannelLayout& layout) {
    std::vector<StereoEnergy> shares;
    if (std::ranges::any_of(layout.channels,
                            [](audio::Channel channel) { return audio::sideOf(channel) != 0; })) {
        for (const audio::Channel channel : layout.channels) {
            const auto side = static_cast<float>(audio::sideOf(channel));
            const float half = channel == audio::Channel::Lfe ? 0 : 0.5F;
            shares.push_back({half * (1 - side), half * (1 + side)});
        }
    }
    return shares;
}

/// Whole frames of most layouts fill it, so that each of its sums belongs to one channel.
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

StereoEnergy stereoEnergyOf(std::span<const float> interleaved,
                            std::span<const StereoEnergy> shares) {
    const std::size_t channels = shares.size();
    const bool fillsRun = std::tuple_size_v<EnergyRun> % channels == 0;
    const EnergyRun sums = fillsRun ? energiesOf(interleaved) : EnergyRun{};
    const std::span<const float> values = fillsRun ? sums : interleaved;
    StereoEnergy total;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        float energy = 0;
        for (std::size_t place = channel; place < values.size(); place += channels) {
            energy += fillsRun ? values[place] : values[place] * values[place];
        }
        total.left += shares[channel].left * energy;
        total.right += shares[channel].right * energy;
    }
    return total;
}

} // namespace

ChannelMeter::ChannelMeter(const audio::AudioSource& source, std::size_t mutedFrames)
    : loudness_(source.format().sampleRateHz, source.layout()),
      hash_(XXH3_createState(), [](XXH3_state_t* state) { XXH3_freeState(state); }),
      channels_(static_cast<std::size_t>(source.format().channels)),
      rateHz_(static_cast<std::size_t>(source.format().sampleRateHz)), mutedFrames_(mutedFrames) {
    if (!hash_) {
        throw std::bad_alloc();
    }
    XXH3_64bits_reset_withSeed(hash_.get(), rateHz_ << 16U | channels_);
    const audio::ChannelLayout layout = source.layout();
    if (layout.isMatrixed()) {
        decoder_.emplace(layout);
    }
    shares_ = stereoShares(decoder_ ? audio::usualLayout(2) : layout);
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
    addStereo(decoder_ ? decoder_->fold(interleaved) : interleaved);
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
    const std::size_t channels = shares_.size();
    const std::size_t frames = channels == 0 ? 0 : interleaved.size() / channels;
    for (std::size_t first = 0; first < frames;) {
        const std::size_t step = (frames_ + first) * stepsPerS / rateHz_;
        const std::size_t end =
            std::min(((step + 1) * rateHz_ + stepsPerS - 1) / stepsPerS - frames_, frames);
        stereo_.resize(step + 1 - takenSteps_);
        const StereoEnergy energy = stereoEnergyOf(
            interleaved.subspan(first * channels, (end - first) * channels), shares_);
        stereo_.back().left += energy.left;
        stereo_.back().right += energy.right;
        first = end;
    }
}

} // namespace sonomorph::descriptors
