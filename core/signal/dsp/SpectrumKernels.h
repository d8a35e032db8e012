#pragma once

#include <span>

// The inner loops of single descriptors, on the widest vector instructions that the processor has.

namespace sonomorph::dsp {

/// How often neighbouring samples lie on different sides of 0, where 0 counts as positive.
std::size_t countSignChanges(std::span<const float> samples);

/// Subtracts an offset that each sample then draws towards itself by the share `pull`, and returns
/// the offset for the next sample. `out` must not overlap the samples.
double removeOffset(std::span<const float> samples, double pull, double offset,
                    std::span<float> out);

/// For the lower half of a multiple of 64 bins that start one step above 0 Hz: the value an octave
/// up less the bin's own, times `factor`.
void octaveDifferences(std::span<const float> values, float factor, std::span<float> out);

/// The sum of weight * |first - second|.
float weightedDistance(std::span<const float> first, std::span<const float> second,
                       std::span<const float> weights);

struct SplitBins {
    std::span<const float> real;
    std::span<const float> imaginary;
};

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
ChangeSums sumChanges(SplitBins latest, std::span<const float> magnitudes, PolarBins middle,
                      PolarBins earliest);

/// For each of a multiple of 32 states, the largest of scores[state + step] + stepScores[step].
/// `scores` is longer than `best` by one less than the number of steps.
void findBestScores(std::span<const float> scores, std::span<const float> stepScores,
                    std::span<float> best);

/// Arrays of running sums, with a place for each value. There need be no `squares`.
struct WeightedSums {
    double* weights = nullptr;
    double* values = nullptr;
    double* squares = nullptr;
};

/// Adds each value, less its place in `less` if that is given, to its sums unless it is NaN.
void accumulate(std::span<const float> values, const float* less, float weight, WeightedSums sums);

} // namespace sonomorph::dsp
