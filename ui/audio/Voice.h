#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace sonomorph::ui {

/// The audio thread's side of playback, fed by a single producer through a lock-free ring buffer.
/// It applies the volume, limits peaks to full scale, and fades wherever a sound is interrupted. At
/// volume 1, samples within full scale pass unchanged.
class Voice {
public:
    using CueNumber = std::uint16_t;

    /// A block of up to 128 stereo frames, over which the gain ramps linearly.
    struct Step {
        std::array<float, 256> samples{};
        std::size_t size = 0;
        CueNumber cue = 0;
        bool fadesIn = false;
        float peak = 0;
        float nextPeak = 0; ///< the following step's peak: the limiter's look-ahead
    };

    // For the feeding thread.

    /// A cue may fill only half the ring, so the next can be queued before its steps are dropped.
    bool hasRoom(std::size_t pushedOfCue) const;
    /// The step is not played before `publish`.
    void push(const Step& step) { ring_[pushed_++ % ring_.size()] = step; }
    void publish() { published_ = pushed_; }

    // For any thread.

    /// The steps of other cues are faded out and dropped.
    void setCue(CueNumber cue) { wanted_ = cue; }
    void setVolume(float gain) { volume_ = gain; }
    std::size_t framesPlayed(CueNumber cue) const;

    /// For the audio thread: fills whole frames, with silence where there is nothing to play. It
    /// takes no lock and allocates nothing.
    void pull(std::span<float> stereo) noexcept;

private:
    std::span<const float> nextBlock();
    std::span<const float> play(const Step& step);
    std::span<const float> ramp(std::span<const float> samples, float fromGain, float toGain);
    std::span<const float> settle();

    std::vector<Step> ring_ = std::vector<Step>(1024);
    std::size_t pushed_ = 0;
    std::atomic<std::size_t> published_ = 0;
    std::atomic<std::size_t> popped_ = 0;
    std::atomic<CueNumber> wanted_ = 0;
    std::atomic<float> volume_ = 1;
    std::atomic<std::uint64_t> progress_ =
        0; ///< frames in the high bits, and their cue in the low 16
    static_assert(decltype(progress_)::is_always_lock_free &&
                  decltype(volume_)::is_always_lock_free);

    // Used only by the audio thread.
    decltype(Step::samples) block_{};
    std::span<const float> unsent_; ///< of the block
    std::array<float, 2> lastFrame_{};
    CueNumber playing_ = 0;
    std::uint64_t frames_ = 0;
    float gain_ = 0;
    bool isFlowing_ = false; ///< the last block was a step of that cue
};

} // namespace sonomorph::ui
