#pragma once

#include "core/analysis/descriptors/Reading.h"

#include <array>
#include <bit>

// All descriptors of one frame. The catalogue gives each its name and meaning.

namespace sonomorph::descriptors {

/// One value for each amplitude scale of Peeters 2004, 2.5.1.
template <class Value>
struct PerAmplitudeScale {
    Value linear;
    Value power;
    Value level; ///< decibels above a floor
};

struct Moments {
    Reading centroid;
    Reading spread;
    Reading skewness;
    Reading kurtosis;
    Reading slope;
};

/// The shape descriptors of Peeters 2004, 6.1 and 6.2.
struct ShapeValues {
    PerAmplitudeScale<Moments> overHz;
    PerAmplitudeScale<Moments> overOctaves;
    Reading decrease;
    Reading rolloffHz;
    PerAmplitudeScale<Reading> variation;
};

/// How strength is shared along a numbered series of harmonics or bands (Peeters 2004, 7.1.4-6).
struct SeriesValues {
    PerAmplitudeScale<Reading> deviation;
    PerAmplitudeScale<Reading> oddToEven;
    PerAmplitudeScale<std::array<Reading, 3>> tristimulus;
};

struct HarmonicValues {
    Reading f0Hz;
    Reading harmonicEnergy;
    Reading noiseEnergy;
    Reading noisiness;
    Reading inharmonicity;
    SeriesValues series;
    ShapeValues shape;
};

inline constexpr std::size_t barkBandCount = 24;

struct LoudnessValues {
    Reading loudness;
    std::array<Reading, barkBandCount> relativeLoudness;
    Reading sharpness;
    Reading spread;
    SeriesValues series;
    ShapeValues shape;
};

inline constexpr std::size_t mfccCount = 12;

struct CepstrumValues {
    Reading mfcc0;
    std::array<Reading, mfccCount> mfcc;
    std::array<Reading, mfccCount> delta;
    std::array<Reading, mfccCount> secondDelta;
};

/// Of one of the octaves from 250 Hz to 4 kHz.
struct OctaveValues {
    Reading flatness;
    Reading crest;
    Reading tonality;
    Reading peakDb;
    Reading valleyDb;
    Reading contrastDb;
};

struct MagnitudeValues {
    Reading skewness;
    Reading kurtosis;
    Reading crest;
    Reading flatness;
    Reading uniformityBits;
    Reading meanRatioDb;
};

struct CorrelationValues {
    std::array<Reading, 12> coefficients;
    Reading maximum;
    Reading predictivityRatio;
};

struct PeakValues {
    Reading tonalPowerRatio;
    Reading virtualFundamentalMidi;
    Reading concentration;
    Reading energyEntropyBits;
    Reading structureBits;
    std::array<Reading, 12> chroma;
};

struct ChangeValues {
    Reading flux;
    Reading predictivity;
    Reading secondDerivative;
    Reading harmonicDerivative;
    Reading mixedDerivative;
};

struct FrameValues {
    Reading energy;
    Reading zeroCrossingRateHz;
    ShapeValues spectral;
    MagnitudeValues magnitudes;
    std::array<OctaveValues, 4> octaves;
    CorrelationValues correlation;
    PeakValues peaks;
    HarmonicValues harmonic;
    LoudnessValues bark;
    CepstrumValues cepstrum;
    ChangeValues change;
};

inline constexpr std::size_t frameValueCount = sizeof(FrameValues) / sizeof(float);

/// The same values by `Descriptor::slot`, with NaN for none.
using FrameRow = std::array<float, frameValueCount>;

inline FrameRow asRow(const FrameValues& values) {
    return std::bit_cast<FrameRow>(values);
}

} // namespace sonomorph::descriptors
