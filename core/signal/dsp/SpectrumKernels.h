#pragma once

#include <span>

// The inner loops of single descriptors, on the widest vector instructions that the processor has.

namespace sonomorph::dsp {

/// How often neighbouring samples lie on different sides of 0, where 0 counts as positive.
std::size_t countSignChanges(std::span<const float> samples);

/// A one-pole DC blocker: subtracts an offset that moves towards each sample by the share `pull`,
/// and returns the offset for the next sample. `out` must not overlap the samples.
double removeOffset(std::span<const float> samples, double pull, double offset,
                    std::span<float> out);

/// For each bin in the lower half: the value an octave up minus its own, times `factor`. Needs a
/// multiple of 64 bins that start one step above 0 Hz.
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
    /// The power-weighted mean of |bin - prediction| / (|bin| + |prediction|), where magnitude and
    /// phase are predicted by linear extrapolation from the two previous frames.
    float unpredictability = 0;
    float squaredSteps = 0;      ///< of the magnitudes, from the middle frame
    float secondDifferences = 0; ///< of the powers, absolute
};

/// Compares a multiple of 64 bins with the two previous frames, then stores them in `earliest`.
ChangeSums sumChanges(SplitBins latest, std::span<const float> magnitudes, PolarBins middle,
                      PolarBins earliest);

/// A Viterbi step for a multiple of 32 states: the maximum of scores[state + step] +
/// stepScores[step]. `scores` is longer than `best` by one less than the number of steps.
void findBestScores(std::span<const float> scores, std::span<const float> stepScores,
                    std::span<float> best);

/// Arrays of running sums, with one entry for each value. `squares` may be null.
struct WeightedSums {
    double* weights = nullptr;
    double* values = nullptr;
    double* squares = nullptr;
};

/// Adds each value, minus its entry in `less` if that is not null, to its sums. Skips NaN.
void accumulate(std::span<const float> values, const float* less, float weight, WeightedSums sums);

} // namespace sonomorph::dsp
