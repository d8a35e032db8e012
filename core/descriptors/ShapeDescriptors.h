#pragma once

#include "core/descriptors/Components.h"

// The descriptors that Peeters 2004 takes alike of bins, harmonics and Bark bands. Each is none
// when all weights are 0.

namespace sonomorph::descriptors {

/// The frequency of the component by which `share` of the power is reached (6.1.7). Hz.
Reading rolloffHz(const Components& components, float share);

/// The mean distance of each weight from the mean of itself and its neighbours (7.1.4), in the
/// weights' unit.
Reading deviationFromEnvelope(std::span<const float> weights);

/// The weight of the first, third, ... over that of the second, fourth, ... (7.1.5).
Reading oddToEvenRatio(std::span<const float> weights);

/// The shares of the first, of the second to fourth, and of the rest (7.1.6).
std::array<Reading, 3> tristimulusOf(std::span<const float> weights);

SeriesValues seriesOf(const Components& components);

/// Takes all shape descriptors of one set of components after another.
class ShapeMeter {
public:
    ShapeMeter(std::size_t capacity, float rolloffShare);

    ShapeValues measure(const Components& components);

    /// Leaves the next measurement nothing to vary from.
    void interrupt();

private:
    struct Previous {
        AlignedVector<float> weights;
        float norm = 0;
    };

    struct OnOneScale {
        /// Centroid, spread, skewness, kurtosis and slope (6.1.1 to 6.1.5). With all weight in one
        /// place, skewness and kurtosis are none.
        Moments overHz;
        Moments overOctaves;
        Reading
            variation; ///< one less the normalised correlation with the previous weights (6.2.1)
    };

    /// The weighted mean rise over the first amplitude, by distance from it (6.1.6).
    Reading decreaseOf(std::span<const float> amplitudes) const;
    /// Also replaces the previous weights.
    static OnOneScale measureScale(const Components& components, std::span<const float> weights,
                                   Previous& previous);

    float rolloffShare_;
    AlignedVector<float> reciprocals_;
    AlignedVector<float> sumsOfReciprocals_;
    PerAmplitudeScale<Previous> previous_;
};

} // namespace sonomorph::descriptors
