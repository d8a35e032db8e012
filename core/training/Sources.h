#pragma once

#include "core/training/Studio.h"

// Synthetic sources with random timbres. All come out at an RMS of 1 unless they decay.

namespace sonomorph::training {

/// A pitched sound of one fixed timbre, which can play any course of semitones.
class Instrument {
public:
    /// A random instrument that can go `headroom` semitones up without aliasing.
    Instrument(learning::Random& random, double headroom, double highestHz = 2500);
    /// Plays a recording.
    explicit Instrument(Samples recording) : table_(std::move(recording)) {}
    static Instrument sineAt(double hz);
    /// Rich in harmonics, as vocal folds are.
    static Instrument voiceAt(learning::Random& random, double hz);

    Samples play(std::size_t count, const Course& semitones) const;

private:
    /// One cycle, with its first sample again at the end; or the recording.
    Samples table_;
    std::vector<std::pair<double, float>> layers_; ///< the pitch and the gain of each oscillator
};

/// Steady noise, at times with random drops or crackles in it.
Samples noiseTexture(learning::Random& random, std::size_t count);

/// Sends a texture through a resonance that follows `semitones`.
void sweepResonance(learning::Random& random, Samples& samples, const Course& semitones,
                    double headroom);

/// A click, knock, clang or thump that is 20 dB down after `decayS`.
Samples strike(learning::Random& random, double decayS);

} // namespace sonomorph::training
