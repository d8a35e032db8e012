#pragma once

#include "core/audio/AudioSource.h"
#include "core/base/TimeSpan.h"

#include <optional>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Gives back short stretches of a sound that has been read, as mono at the analysis rate. Its
/// first minute stays in memory, which is all of most sounds; the rest is decoded again.
class Excerpts {
public:
    /// Time 0 lies `originS` into the source. What is kept has been scaled by `gain`.
    Excerpts(AudioSource& source, double originS, float gain = 1)
        : source_(&source), originS_(originS), gain_(gain) {}

    /// Takes the sound as it is read for the first time.
    void keep(std::span<const float> samples);

    /// Fills `out` with the samples around `centreS`, and with zeros where they lie outside `part`.
    void read(TimeSpan part, double centreS, std::span<float> out);

    /// From now on, what is read around a time in `span` comes from `shiftS` later. That may itself
    /// have been substituted before.
    void substitute(TimeSpan span, double shiftS) { substitutes_.push_back({span, shiftS}); }

    /// Moves time 0 on, and lets go of all that was kept.
    void advance(double byS);

private:
    struct Substitute {
        TimeSpan span;
        double shiftS = 0;
    };

    AudioSource* source_;
    double originS_;
    float gain_;
    std::vector<float> head_;
    bool isHeadAll_ = true;
    std::vector<Substitute> substitutes_;
    std::optional<TimeSpan> loaded_;
    std::vector<float> loadedSamples_;
};

} // namespace sonomorph::audio
