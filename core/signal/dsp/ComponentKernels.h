#pragma once

#include <array>
#include <span>

// Fused SIMD passes over the components of a spectrum, each of which computes several sums. The
// first argument sets the length; the others must be at least as long.

namespace sonomorph::dsp {

struct AmplitudeSums {
    float strongest = 0;
    float powers = 0;
};

/// Writes a copy of the amplitudes, and their squares.
AmplitudeSums copyAndSquare(std::span<const float> amplitudes, std::span<float> copy,
                            std::span<float> powers);

/// Writes the magnitudes of complex numbers, and their squares.
AmplitudeSums magnitudesAndSquares(std::span<const float> real, std::span<const float> imaginary,
                                   std::span<float> amplitudes, std::span<float> powers);

/// Writes ln(max(amplitude * factor, floor)), and that level in dB above `-rangeDb`, clamped at 0.
void logsAndLevels(std::span<const float> amplitudes, float factor, float floor, float rangeDb,
                   std::span<float> logs, std::span<float> levels);

/// The amplitudes and levels of the components, and their positions on two frequency scales.
struct ShapeArrays {
    std::span<const float> amplitudes;
    const float* levels;
    std::array<const float*, 2> axes;
    const float* slope;        ///< to be multiplied with the amplitudes
    float* previousAmplitudes; ///< both are overwritten with the current values
    float* previousLevels;
};

/// Sums over one kind of weight.
struct WeightSums {
    float total = 0;
    float squares = 0;
    float withPrevious = 0;
    std::array<float, 2> centroids{}; ///< on each axis
    /// What `centralSums` gives about each centroid.
    std::array<std::array<float, 3>, 2> central{};
};

struct ShapeSums {
    std::array<WeightSums, 3> weights; ///< the amplitudes, their squares and the levels
    float withSlope = 0;
};

ShapeSums sumShape(const ShapeArrays& arrays);

/// Sums over the ratios max(amplitude * factor, floor), whose logarithms the caller supplies.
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
