#pragma once

#include "core/audio/AudioSource.h"
#include "core/descriptors/Reading.h"
#include "core/descriptors/Tracks.h"

#include <memory>

namespace sonomorph {

/// What has to be measured on the original channels, before they are mixed and resampled.
class ChannelMeter {
public:
    explicit ChannelMeter(const AudioFormat& format);
    ~ChannelMeter();

    void add(std::span<const float> interleaved);

    std::size_t frames() const { return frames_; }
    /// The largest sample in any channel; none for silence.
    Reading peakDbfs() const;
    /// Integrated loudness by EBU R128; none under 400 ms, or below its gate at -70 LUFS.
    Reading loudnessLufs() const;
    /// Of the samples, their rate and their number of channels.
    std::uint64_t hash() const;
    std::deque<StereoEnergy> takeStereo() { return std::move(stereo_); }

private:
    struct Libraries;

    void addStereo(std::span<const float> interleaved);

    std::unique_ptr<Libraries> libraries_;
    std::size_t channels_;
    std::size_t rateHz_;
    std::size_t frames_ = 0;
    float peak_ = 0;
    std::deque<StereoEnergy> stereo_;
};

} // namespace sonomorph
