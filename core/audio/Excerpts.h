#pragma once

#include "core/audio/AudioSource.h"
#include "core/base/TimeSpan.h"

#include <optional>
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

private:
    AudioSource* source_;
    double originS_;
    float gain_;
    std::vector<float> head_;
    bool isHeadAll_ = true;
    std::optional<TimeSpan> loaded_;
    std::vector<float> loadedSamples_;
};

} // namespace sonomorph::audio
