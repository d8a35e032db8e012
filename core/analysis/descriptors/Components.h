#pragma once

#include "core/analysis/descriptors/FrameValues.h"
#include "core/base/AlignedVector.h"
#include "core/signal/dsp/ComponentKernels.h"

#include <span>

namespace sonomorph::descriptors {

/// The frequencies of a set of components on one scale, with the sums that a regression needs.
struct Axis {
    std::span<const float> places;
    float mean = 0;
    float sumOfSquares = 0; ///< about the mean
};

/// Spectral bins, harmonics or bands in rising order, on the amplitude and frequency scales of
/// Peeters 2004, 2.5.
class Components {
public:
    /// The level scale starts this far below the strongest component, so gain does not change it.
    static constexpr float levelRangeDb = 60;
    /// Amplitudes count as at least this share of the strongest one wherever a logarithm is taken.
    static constexpr float amplitudeFloor = 1e-6F;

    explicit Components(std::size_t capacity);

    /// Sets the number of components too.
    void setFrequencies(std::span<const float> hz);
    void setAmplitudes(std::span<const float> amplitudes);
    void setMagnitudesOf(std::span<const float> real, std::span<const float> imaginary);

    std::size_t size() const { return size_; }
    Axis hz() const { return {used(hz_), meanHz_, squaresHz_}; }
    /// Frequencies in octaves from 1 kHz.
    Axis octaves() const { return {used(octaves_), meanOctaves_, squaresOctaves_}; }

    std::span<const float> amplitudes() const { return used(amplitudes_); }
    std::span<const float> powers() const { return used(powers_); }
    PerAmplitudeScale<std::span<const float>> weights() const {
        return {amplitudes(), powers(), used(levels_)};
    }
    /// The natural logarithm of each amplitude over the strongest.
    std::span<const float> logRatios() const { return used(logRatios_); }
    float strongest() const { return strongest_; }
    float totalPower() const { return totalPower_; }

private:
    void takeLogs(const dsp::AmplitudeSums& sums);

    std::span<const float> used(const AlignedVector<float>& values) const {
        return {values.data(), size_};
    }

    std::size_t size_ = 0;
    AlignedVector<float> hz_;
    AlignedVector<float> octaves_;
    AlignedVector<float> amplitudes_;
    AlignedVector<float> powers_;
    AlignedVector<float> levels_;
    AlignedVector<float> logRatios_;
    float meanHz_ = 0;
    float squaresHz_ = 0;
    float meanOctaves_ = 0;
    float squaresOctaves_ = 0;
    float strongest_ = 0;
    float totalPower_ = 0;
};

} // namespace sonomorph::descriptors
