#include "core/analysis/descriptors/ChannelMeter.h"

#include "core/signal/dsp/SampleKernels.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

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

} // namespace

Hasher sampleHasherFor(const audio::AudioFormat& format) {
    return Hasher(static_cast<std::uint64_t>(format.sampleRateHz) << 16U |
                  static_cast<std::uint64_t>(format.channels));
}

ChannelMeter::ChannelMeter(const audio::AudioSource& source, std::size_t mutedFrames)
    : loudness_(source.format().sampleRateHz, source.layout()),
      channels_(static_cast<std::size_t>(source.format().channels)),
      rateHz_(static_cast<std::size_t>(source.format().sampleRateHz)),
      hasher_(sampleHasherFor(source.format())), mutedFrames_(mutedFrames) {
    const audio::ChannelLayout layout = source.layout();
    if (layout.isMatrixed()) {
        decoder_.emplace(layout);
    }
    shares_ = stereoShares(decoder_ ? audio::usualLayout(2) : layout);
    energies_.resize(shares_.size());
}

void ChannelMeter::add(std::span<const float> interleaved) {
    hasher_.add(std::as_bytes(interleaved));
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
    return hasher_.hash();
}

std::vector<StereoEnergy> ChannelMeter::takeStereo(std::size_t count) {
    const auto end = stereo_.begin() + static_cast<std::ptrdiff_t>(std::min(count, stereo_.size()));
    std::vector<StereoEnergy> taken(stereo_.begin(), end);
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
        dsp::channelEnergies(interleaved.subspan(first * channels, (end - first) * channels),
                             energies_);
        for (std::size_t channel = 0; channel < channels; ++channel) {
            stereo_.back().left += shares_[channel].left * energies_[channel];
            stereo_.back().right += shares_[channel].right * energies_[channel];
        }
        first = end;
    }
}

} // namespace sonomorph::descriptors
