#pragma once

#include <array>
#include <span>

// Passes over the components of a spectrum that each take several sums at once, on vector
// instructions. The first argument sets the length; the others must be at least as long.

namespace sonomorph::dsp {

struct AmplitudeSums {
    float strongest = 0;
    float powers = 0;
};

/// Writes a copy of the amplitudes, and their squares.
AmplitudeSums copyAndSquare(std::span<const float> amplitudes, std::span<float> copy,
                            std::span<float> powers);

/// Writes ln(max(amplitude * factor, floor)), and the same in decibels above `-rangeDb`, or else 0.
void logsAndLevels(std::span<const float> amplitudes, float factor, float floor, float rangeDb,
                   std::span<float> logs, std::span<float> levels);

/// The places of the components on two frequency scales.
using AxisPair = std::array<std::span<const float>, 2>;

struct WeightSums {
    float total = 0;
    float squares = 0;
    float withPrevious = 0;
    std::array<float, 2> withPlaces{};
};

/// Also replaces `previous` by the weights.
WeightSums sumWeights(std::span<const float> weights, const AxisPair& axes,
                      std::span<float> previous);

/// What `centralSums` gives for each axis.
std::array<std::array<float, 3>, 2> centralSumsOnBoth(std::span<const float> weights,
                                                      const AxisPair& axes,
                                                      std::array<float, 2> centres);

/// Of the ratios max(amplitude * factor, floor), whose logarithms are given.
struct RatioSums {
    float total = 0;
    float reciprocals = 0;
    float logs = 0;
    float squares = 0;
    float squaresTimesLogs = 0;
    std::array<float, 3> central{}; ///< of the second to fourth powers, about their mean
};

RatioSums sumRatios(std::span<const float> amplitudes, float factor, float floor,
                    std::span<const float> logs);

} // namespace sonomorph::dsp
