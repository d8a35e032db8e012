#pragma once

#include <complex>
#include <cstdint>
#include <span>

// The inner loops of single descriptors, on the widest vector instructions that the processor has.

namespace sonomorph::dsp {

/// How often neighbouring samples lie on different sides of 0, where 0 counts as positive.
std::size_t countSignChanges(std::span<const float> samples);

/// Subtracts an offset that each sample then draws towards itself by the share `pull`, and returns
/// the offset for the next sample. `out` must not overlap the samples.
double removeOffset(std::span<const float> samples, double pull, double offset,
                    std::span<float> out);

/// Writes the places of the values above `threshold` that are the largest within a `reach` of 1 or
/// 2 (of equal neighbours, the first), and returns how many. `places` is as long as `values`.
std::size_t findMaxima(std::span<const float> values, std::size_t reach, float threshold,
                       std::span<std::uint32_t> places);

/// For the lower half of a multiple of 64 bins that start one step above 0 Hz: the value an octave
/// up less the bin's own, times `factor`.
void octaveDifferences(std::span<const float> values, float factor, std::span<float> out);

/// The sum of weight * |first - second|.
float weightedDistance(std::span<const float> first, std::span<const float> second,
                       std::span<const float> weights);

/// A run of weights that applies to the values from `firstValue` on.
struct BandPlace {
    static constexpr std::size_t granule = 8; ///< the size is a multiple of this

    std::uint32_t firstValue;
    std::uint32_t firstWeight;
    std::uint32_t size;
};

/// One weighted sum for each band.
void sumBands(std::span<const BandPlace> bands, std::span<const float> weights,
              std::span<const float> values, std::span<float> sums);

/// A spectrum as magnitudes, with its phases as points on the unit circle.
struct PolarBins {
    std::span<float> magnitude;
    std::span<float> cosine;
    std::span<float> sine;
};

struct ChangeSums {
    /// With each bin's magnitude and phase extended in a straight line from the two frames before:
    /// the power-weighted mean of |bin - prediction| / (|bin| + |prediction|).
    float unpredictability = 0;
    float squaredSteps = 0;      ///< of the magnitudes, from the middle frame
    float secondDifferences = 0; ///< of the powers, absolute
};

/// Compares a multiple of 64 bins with the two frames before, and replaces `earliest` by them.
ChangeSums sumChanges(std::span<const std::complex<float>> latest,
                      std::span<const float> magnitudes, PolarBins middle, PolarBins earliest);

/// For each of a multiple of 32 states, the largest of scores[state + step] + stepScores[step].
/// `scores` is longer than `best` by one less than the number of steps.
void findBestScores(std::span<const float> scores, std::span<const float> stepScores,
                    std::span<float> best);

} // namespace sonomorph::dsp
