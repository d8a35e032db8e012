#pragma once

#include "core/analysis/descriptors/Components.h"

// The descriptors that Peeters 2004 computes in the same way for bins, harmonics and Bark bands.
// Each is none when all weights are 0.

namespace sonomorph::descriptors {

/// The frequency of the component by which `share` of the power is reached (6.1.7). Hz.
Reading rolloffHz(const Components& components, float share);

/// On each amplitude scale: the deviation, which is the mean distance of each weight from the mean
/// of itself and its neighbours (7.1.4), in the weights' unit; the odd-to-even ratio (7.1.5); and
/// the tristimulus, the shares of the first, the second to fourth, and the rest (7.1.6).
SeriesValues seriesOf(const Components& components);

/// Computes all shape descriptors, frame by frame.
class ShapeMeter {
public:
    ShapeMeter(std::size_t capacity, float rolloffShare);

    ShapeValues measure(const Components& components);

    /// Forgets the previous frame, so that the next variation is none.
    void interrupt() { previousNorms_ = {}; }

private:
    /// Spectral decrease: the weighted mean of each amplitude's slope from the first (6.1.6).
    Reading decreaseOf(std::span<const float> amplitudes, const dsp::ShapeSums& sums) const;

    float rolloffShare_;
    AlignedVector<float> reciprocals_;
    AlignedVector<float> sumsOfReciprocals_;
    AlignedVector<float> previousAmplitudes_;
    AlignedVector<float> previousLevels_;
    std::size_t previousSize_ = 0;
    std::array<float, 3> previousNorms_{}; ///< on each amplitude scale
};

} // namespace sonomorph::descriptors
