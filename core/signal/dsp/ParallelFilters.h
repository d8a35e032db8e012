#pragma once

#include "core/signal/dsp/Biquad.h"

#include <array>

namespace sonomorph::dsp {

/// Eight filters that run on one signal, one in each SIMD lane. Each is a cascade of two biquads,
/// high-pass or low-pass.
class ParallelFilters {
public:
    static constexpr std::size_t count = 8;
    using Values = std::array<float, count>;

    /// One biquad of every filter, with its memory. It is scaled so that b0 and b2 are 1.
    struct Stage {
        Values b1, a1, a2;
        Values in1, in2; ///< first stage only; the second reads the first's outputs
        Values out1, out2;
    };

    explicit ParallelFilters(const std::array<std::array<Biquad, 2>, count>& filters);

    /// Runs the next samples through, and returns the sum of each filter's squared output.
    Values energies(std::span<const float> samples);

private:
    std::array<Stage, 2> stages_{};
    Values powerGains_{}; ///< restores the gain removed by scaling b0 to 1
};

} // namespace sonomorph::dsp
