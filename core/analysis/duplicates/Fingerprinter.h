#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/duplicates/Fingerprint.h"
#include "core/analysis/duplicates/FingerprintBands.h"

#include <optional>

namespace sonomorph::duplicates {

/// Takes the fingerprint of a sound that is being analysed, for one addition a sample and one a
/// spectral bin. Its memory does not grow with the sound.
class Fingerprinter {
public:
    /// The lower half of the powers of a frame's `Spectrum`.
    using Powers = std::array<float, ringSamples / 2>;

    Fingerprinter();

    /// Give it every sample, and the spectrum of every frame.
    void add(std::span<const float> samples);
    void addFrame(const Powers& powers);

    /// None for silence.
    std::optional<Fingerprint> finish(const descriptors::Tracks& tracks);

private:
    /// Wrapping a sound around a ring leaves its transform as it is at the ring's frequencies.
    dsp::RealFft ring_;
    std::size_t ringPlace_ = 0;
    std::vector<float> powerSums_;
};

} // namespace sonomorph::duplicates
