#pragma once

#include "core/analysis/Curves.h"
#include "core/dsp/Biquad.h"
#include "core/live/LiveAnalyser.h"

namespace sonomorph {

/// Collects one imitation from a stream at the analysis rate. It tells the sound from the room by
/// their levels against each other, so the microphone's gain does not matter, and the sound may be
/// under way from the first sample.
class TakeRecorder {
public:
    static constexpr double closingSilenceS = 1;
    static constexpr double longestWaitS = 10;
    static constexpr double longestS = 30;

    TakeRecorder();
    TakeRecorder(const TakeRecorder&) = delete;
    TakeRecorder& operator=(const TakeRecorder&) = delete;

    /// Ignores what comes once it is over.
    void push(std::span<const float> samples);

    /// Whether silence has followed a sound, no sound has come, or the take is too long.
    bool isOver() const { return isOver_; }

    /// All so far: the level in dBFS and, where there is sound, the pitch of a hum or the centre
    /// of a hiss.
    Curves curves() const;

    /// The sound with a little of the room around it, at a peak of -3 dBFS; empty if there was
    /// none.
    std::vector<float> take() const;

private:
    struct Step {
        float power = 0;
        Reading f0Hz;
        Reading centreHz;
    };
    /// Where the sound lies, in steps.
    struct Bounds {
        std::size_t first = 0;
        std::size_t end = 0;
        float threshold = 0;
    };

    void add(const LiveFrame& frame);
    std::optional<Bounds> findSound() const;

    std::vector<float> samples_;
    std::vector<Step> steps_;
    BiquadState rumbleFilter_;
    LiveAnalyser analyser_;
    bool isOver_ = false;
};

} // namespace sonomorph
