#pragma once

#include "core/signal/audio/AudioSource.h"
#include "core/signal/chain/Clip.h"
#include "ui/audio/Voice.h"

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace sonomorph::ui {

/// What to play, and from where.
struct Cue {
    chain::Clip clip;
    double fileDurationS = 0;
    double fromS = 0; ///< within the span
    bool loops = false;
    int outputRateHz = 48000;
    /// If set, supplies the audio, and the clip has no files.
    std::function<std::unique_ptr<audio::AudioSource>()> synthesise;

    TimeSpan span() const { return clip.span.value_or(TimeSpan{0, fileDurationS}); }

    /// The position in the file, in seconds, after `frames` frames of output.
    double timeAfter(std::size_t frames) const;
};

/// Plays one cue at a time into an endless stereo stream. A feeder thread runs the signal chain
/// ahead of the device, so no call blocks on the disk.
class Mixer {
public:
    struct State {
        std::optional<double> positionS; ///< in the file; none when nothing plays
        std::string failure;             ///< why the last cue could not be played
    };

    Mixer();
    ~Mixer();
    Mixer(const Mixer&) = delete;
    Mixer& operator=(const Mixer&) = delete;

    void play(const Cue& cue) { replaceCue(cue); }
    void stop() { replaceCue(std::nullopt); }
    void setVolume(float gain) { voice_.setVolume(gain); }
    State state() const;

    /// Audio thread only; see `Voice::pull`.
    void pull(std::span<float> stereo) noexcept { voice_.pull(stereo); }

private:
    void replaceCue(std::optional<Cue> cue);
    void serve(const std::stop_token& closing);

    Voice voice_;
    mutable std::mutex mutex_; ///< the audio thread never takes it
    std::condition_variable_any wake_;
    std::optional<Cue> cue_;
    Voice::CueNumber number_ = 0;
    std::stop_source turn_;                ///< is stopped when the cue is replaced
    std::optional<std::size_t> framesFed_; ///< once the cue has ended or failed
    std::string failure_;
    std::jthread feeder_;
};

} // namespace sonomorph::ui
