#pragma once

#include "ui/audio/CueRenderer.h"

#include <array>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace sonomorph::ui {

/// Plays one cue at a time into an endless stereo stream, without clicks or overs. It decodes
/// ahead on a thread of its own, so no call waits for a disk. Any thread may make any call.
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

    void play(const Cue& cue);
    void stop();
    void setVolume(float gain);
    State state() const;

    /// Fills whole frames, with silence where there is nothing to play.
    void pull(std::span<float> stereo);

private:
    void decode(const std::stop_token& closing);
    void stream(const Cue& cue, const std::stop_token& interrupted);
    void interrupt();
    std::size_t pullVoice(std::span<float> stereo);
    void settle();

    mutable std::mutex mutex_;
    std::condition_variable_any wake_;
    std::optional<Cue> cue_;
    std::stop_source turn_; ///< of the present cue, so that the decoder notices an interruption
    bool isDecoded_ = false;
    std::string failure_;
    std::deque<float> ahead_;
    std::deque<float> release_; ///< the way down to silence, played before anything else
    std::array<float, 2> lastFrame_{};
    std::size_t framesPlayed_ = 0;
    float volume_ = 1;
    std::optional<float> gain_; ///< none before a cue's first frame
    bool isStarved_ = false;
    std::jthread decoder_;
};

} // namespace sonomorph::ui
