#pragma once

#include "core/analysis/similarity/Signature.h"

#include <span>

namespace sonomorph::similarity {

/// Measures the mean weighted, squared distance from a set of examples to many candidates. One pass
/// serves any number of examples: the mean is the distance to their centroid plus their variance.
class Probe {
public:
    /// Each aspect's squares count by its factor. Without examples, all distances are 0.
    Probe(std::span<const Signature> examples, const AspectValues& factors);

    void measure(std::span<const Signature> candidates, std::span<float> distances) const;

    /// Coordinates in 16-bit fixed point: far finer than they are stored, and fast enough that the
    /// search is limited by memory bandwidth.
    struct Terms {
        /// The even coordinates come first, and then the odd ones.
        static constexpr std::size_t placeOf(std::size_t at) {
            return at % 2 * (signatureSize / 2) + at / 2;
        }
        /// The rounded product of two Q15 fixed-point numbers.
        static constexpr std::int16_t scaled(int value, std::int16_t scale) {
            return static_cast<std::int16_t>((value * scale + (1 << 14)) >> 15);
        }

        alignas(64) std::array<std::int16_t, signatureSize> scales{};
        alignas(64) std::array<std::int16_t, signatureSize> centre{};
        float unit = 0; ///< the distance that a squared step stands for
        float spread = 0;
    };

private:
    Terms terms_;
};

} // namespace sonomorph::similarity
