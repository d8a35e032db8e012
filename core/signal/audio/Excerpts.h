#pragma once

#include "core/base/TimeSpan.h"
#include "core/signal/audio/AudioSource.h"
#include "core/signal/audio/PackedSamples.h"

#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Gives back short stretches of a sound that has been read, as mono at the analysis rate. A sound
/// of up to a quarter of an hour stays in memory, packed after its first minute. Of a longer one
/// only that minute does, and the rest is decoded again.
class Excerpts {
public:
    /// Time 0 lies `originS` into the source. What is kept has been scaled by `gain`.
    Excerpts(AudioSource& source, double originS, float gain = 1);

    /// Takes the sound as it is read for the first time.
    void keep(std::span<const float> samples);

    /// Fills `out` with the samples around `centreS`, and with zeros where they lie outside `part`.
    /// Several threads may read at once, and get the same whatever was read before.
    void read(TimeSpan part, double centreS, std::span<float> out) const;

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
    struct Decoded {
        TimeSpan span;
        std::vector<float> samples;
    };
    /// The stretches that were decoded last. Its lock guards the source too.
    struct Recent {
        std::mutex lock;
        std::deque<Decoded> stretches;
    };

    std::size_t readKept(std::size_t first, std::span<float> out) const;
    std::size_t readAgain(TimeSpan part, std::size_t first, std::span<float> out) const;

    AudioSource* source_;
    double originS_;
    float gain_;
    std::vector<float> head_;
    PackedSamples tail_;
    std::size_t mostTailSamples_;
    bool isAllKept_ = true;
    std::vector<Substitute> substitutes_;
    std::unique_ptr<Recent> recent_ = std::make_unique<Recent>();
};

} // namespace sonomorph::audio
