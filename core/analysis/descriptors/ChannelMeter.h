#pragma once

#include "core/analysis/descriptors/Reading.h"
#include "core/analysis/descriptors/Tracks.h"
#include "core/base/Hasher.h"
#include "core/signal/audio/AudioSource.h"
#include "core/signal/audio/IntegratedLoudness.h"
#include "core/signal/audio/StereoFold.h"

#include <optional>

namespace sonomorph::descriptors {

/// Gives a sound's audio hash once it has had the bytes of all its samples.
Hasher sampleHasherFor(const audio::AudioFormat& format);

/// What has to be measured on the original channels, before they are mixed and resampled.
class ChannelMeter {
public:
    /// The first `mutedFrames` count as silence, except in the hash.
    explicit ChannelMeter(const audio::AudioSource& source, std::size_t mutedFrames = 0);

    void add(std::span<const float> interleaved);

    std::size_t frames() const { return frames_; }
    /// The largest sample in any channel; none for silence.
    Reading peakDbfs() const;
    Reading loudnessLufs() const { return loudness_.lufs().value_or(NAN); }
    /// Of the samples, their rate and their number of channels.
    std::uint64_t hash() const;
    /// Removes and returns the oldest steps, at most `count`. Only the last may be incomplete.
    std::vector<StereoEnergy> takeStereo(std::size_t count = SIZE_MAX);

private:
    void measure(std::span<const float> interleaved);
    void addStereo(std::span<const float> interleaved);

    audio::IntegratedLoudness loudness_;
    std::size_t channels_;
    std::size_t rateHz_;
    Hasher hasher_;
    std::size_t mutedFrames_;
    std::size_t frames_ = 0;
    std::size_t takenSteps_ = 0;
    float peak_ = 0;
    std::optional<audio::StereoFold> decoder_; ///< for mid-side and ambisonics
    std::vector<StereoEnergy> shares_;         ///< per channel; empty without a left or right
    std::vector<float> energies_;
    std::vector<StereoEnergy> stereo_;
};

} // namespace sonomorph::descriptors
