#pragma once

#include <cstdint>
#include <span>

// Finding peaks, and sums over them, on the widest vector instructions that the processor has.
namespace sonomorph::dsp {

/// Writes the places of the values above `threshold` that are the largest within a `reach` of 1 or
/// 2 (of equal neighbours, the first), and returns how many. `places` is as long as `values`.
std::size_t findMaxima(std::span<const float> values, std::size_t reach, float threshold,
                       std::span<std::uint32_t> places);

/// The same for the values that reach `threshold`.
std::size_t findFrom(std::span<const float> values, float threshold,
                     std::span<std::uint32_t> places);

/// Room for the peaks of a spectrum: in each array, a third as many as it has bins, and 16 more.
struct PeakArrays {
    static constexpr std::size_t roomFor(std::size_t bins) { return bins / 3 + 17; }

    float* bins; ///< the place of the strongest one, a whole number
    float* logs; ///< that bin's
    float* hz;
    float* amplitudes;
};

/// The frequency of the first of evenly spaced bins and their distance, and what has a logarithm of
/// 0.
struct BinScale {
    float firstHz = 0;
    float stepHz = 1;
    float amplitude = 1;
};

/// Finds the maxima of a spectrum's logarithms as `findMaxima` does at a reach of 2, and places
/// each by a parabola that may rise `mostRise` above it. Returns how many there are.
std::size_t findPeaks(std::span<const float> logs, float threshold, float mostRise, BinScale scale,
                      PeakArrays peaks);

/// The sum of the squared amplitudes of the peaks whose logarithm exceeds the limit of their block
/// of 16 bins.
float powerOverLimits(std::span<const float> bins, std::span<const float> logs,
                      std::span<const float> amplitudes, std::span<const float> limits);

struct SeriesSums {
    float powers = 0;
    float powersTimesLogs = 0;
};

/// Over the peaks within `tolerance` times `baseHz` of a multiple of it, with their amplitudes
/// times `factor`.
SeriesSums sumMultiples(std::span<const float> hz, std::span<const float> amplitudes, float factor,
                        float baseHz, float tolerance);

/// The sum of each peak's weight, over the root of the number of the harmonic that it is nearest
/// to, times an agreement that falls from 1 on that harmonic to -1 half-way to the next. Peaks over
/// two octaves below the fundamental do not count.
float harmonicAgreement(std::span<const float> hz, std::span<const float> weights, float f0Hz);

} // namespace sonomorph::dsp
