#pragma once

#include "core/dsp/RootsOfUnity.h"

#include <complex>

// The transforms of `RealFft`. Each is a complex transform of half the length, by Stockham's
// algorithm, on real and imaginary parts that lie apart so that they fill the widest vectors.
namespace sonomorph::dsp {

/// For 2 * `points` real samples.
struct FourierWorkspace {
    /// The four arrays lie this much further apart, or they would share the cache's sets.
    static constexpr std::size_t gap = 80;

    explicit FourierWorkspace(std::size_t count)
        : points(count), roots(&rootsOfUnity(count)), halfRoots(&rootsOfUnity(2 * count)),
          scratch(4 * (count + gap)) {}

    std::size_t points;
    const RootsOfUnity* roots;
    const RootsOfUnity* halfRoots;
    AlignedVector<float> scratch;
};

/// Writes `points` + 1 bins.
void transformToBins(FourierWorkspace& work, const float* samples, std::complex<float>* bins);

/// These leave out the bin at 0 Hz.
void transformToParts(FourierWorkspace& work, const float* samples, float* real, float* imaginary);
void transformToPowers(FourierWorkspace& work, const float* samples, float* powers);

/// These read `points` + 1 bins, which the samples may overwrite.
void transformFromBins(FourierWorkspace& work, const std::complex<float>* bins, float* samples);
void transformFromPowers(FourierWorkspace& work, const float* powers, float* samples);

} // namespace sonomorph::dsp
