#pragma once

#include "core/base/TimeSpan.h"
#include "core/signal/audio/AudioSource.h"
#include "core/signal/audio/PackedSamples.h"

#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace sonomorph::audio {

/// Random access to short stretches of a sound that has been read, as mono at the analysis rate. A
/// sound of up to 15 minutes stays in memory, packed after its first minute. A longer sound keeps
/// only that minute, and the rest is decoded again on demand.
class Excerpts {
public:
    /// Time 0 lies `originS` into the source. What is kept has been scaled by `gain`.
    Excerpts(AudioSource& source, double originS, float gain = 1);

    /// Stores the next samples during the first pass over the sound.
    void keep(std::span<const float> samples);

    /// Fills `out` with the samples around `centreS`, and with zeros where they lie outside `part`.
    /// Several threads may read at once, and get the same whatever was read before.
    void read(TimeSpan part, double centreS, std::span<float> out) const;

    /// Redirects later reads that are centred in `span` to `shiftS` later. Substitutions chain: the
    /// new position may fall in an earlier substitution.
    void substitute(TimeSpan span, double shiftS) { substitutes_.push_back({span, shiftS}); }

    /// Moves time 0 forward by `byS`, and frees all stored samples.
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
    /// A cache of the most recently decoded stretches. Its lock guards the source too.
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
