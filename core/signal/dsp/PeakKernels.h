#pragma once

#include <cstdint>
#include <span>

// Finding peaks, and sums over them, on the widest vector instructions that the processor has.
namespace sonomorph::dsp {

/// Writes the indices of the local maxima above `threshold` within a `reach` of 1 or 2 (ties go to
/// the first), and returns how many. `places` is as long as `values`.
std::size_t findMaxima(std::span<const float> values, std::size_t reach, float threshold,
                       std::span<std::uint32_t> places);

/// Writes the indices of all values that reach `threshold`, and returns how many.
std::size_t findFrom(std::span<const float> values, float threshold,
                     std::span<std::uint32_t> places);

/// Output arrays for the peaks of a spectrum. Each must hold `roomFor(bins)` values.
struct PeakArrays {
    static constexpr std::size_t roomFor(std::size_t bins) { return bins / 3 + 17; }

    float* bins; ///< the index of each peak's strongest bin
    float* logs; ///< the logarithm at that bin
    float* hz;
    float* amplitudes;
};

/// The first bin's frequency, the spacing of the bins, and the amplitude whose logarithm is 0.
struct BinScale {
    float firstHz = 0;
    float stepHz = 1;
    float amplitude = 1;
};

/// Finds the maxima of a log spectrum as `findMaxima` does at a reach of 2, and refines each by
/// parabolic interpolation, which may add at most `mostRise`. Returns how many there are.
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

/// Sums over the peaks within `tolerance * baseHz` of a multiple of `baseHz`, with their amplitudes
/// scaled by `factor`.
SeriesSums sumMultiples(std::span<const float> hz, std::span<const float> amplitudes, float factor,
                        float baseHz, float tolerance);

/// Scores `f0Hz` by a harmonic sum. Each peak adds its weight, over the square root of its nearest
/// harmonic's number, times an agreement that falls from 1 on that harmonic to -1 half-way to the
/// next. Peaks over two octaves below the fundamental do not count.
float harmonicAgreement(std::span<const float> hz, std::span<const float> weights, float f0Hz);

} // namespace sonomorph::dsp
