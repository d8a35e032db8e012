#pragma once

#include "core/dsp/Biquad.h"

#include <array>

namespace sonomorph {

/// Eight filters of two biquads each that run side by side on one signal, a lane for each.
class ParallelFilters {
public:
    static constexpr std::size_t count = 8;
    using Values = std::array<float, count>;

    /// One biquad of every filter, with its memory.
    struct Stage {
        Values b0, b1, b2, a1, a2;
        Values in1, in2; ///< of the first stage only: the second's are the first's outputs
        Values out1, out2;
    };

    explicit ParallelFilters(const std::array<std::array<Biquad, 2>, count>& filters);

    /// Runs the next samples through, and returns the sum of each filter's squared output.
    Values energies(std::span<const float> samples);

private:
    std::array<Stage, 2> stages_{};
};

} // namespace sonomorph
