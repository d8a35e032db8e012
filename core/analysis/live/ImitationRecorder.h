#pragma once

#include "core/analysis/Curves.h"
#include "core/analysis/live/LiveAnalyser.h"
#include "core/signal/dsp/Biquad.h"

namespace sonomorph::live {

/// Records one imitation from a stream at the analysis rate. It separates sound from room noise by
/// relative level, so the microphone's gain does not matter, and the sound may be under way from
/// the first sample.
class ImitationRecorder {
public:
    static constexpr double closingSilenceS = 1;
    static constexpr double longestWaitS = 10;
    static constexpr double longestS = 30;

    ImitationRecorder();
    ImitationRecorder(const ImitationRecorder&) = delete;
    ImitationRecorder& operator=(const ImitationRecorder&) = delete;

    /// Ignores the samples once `isOver()`.
    void push(std::span<const float> samples);

    /// Whether silence has followed a sound, no sound has come, or the imitation is too long.
    bool isOver() const { return isOver_; }

    /// The curves so far: the level in dBFS and, where there is sound, the pitch of a hum or the
    /// spectral centroid of a hiss.
    analysis::Curves curves() const;

    /// The sound with a little of the room around it, at a peak of -3 dBFS; empty if there was
    /// none.
    std::vector<float> imitation() const;

private:
    struct Step {
        float power = 0;
        descriptors::Reading f0Hz;
        descriptors::Reading centreHz;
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
    dsp::BiquadState rumbleFilter_;
    LiveAnalyser analyser_;
    bool isOver_ = false;
};

} // namespace sonomorph::live
