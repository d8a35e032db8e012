#pragma once

#include "core/analysis/descriptors/Tracks.h"
#include "core/analysis/duplicates/Fingerprint.h"
#include "core/analysis/duplicates/FingerprintBands.h"

#include <optional>

namespace sonomorph::duplicates {

/// Computes a fingerprint during analysis, at the cost of one addition per sample and one per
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
    /// Time aliasing: wrapping a sound around this ring preserves its transform at the ring's bins.
    dsp::RealFft ring_;
    std::size_t ringPlace_ = 0;
    std::vector<float> powerSums_;
};

} // namespace sonomorph::duplicates
