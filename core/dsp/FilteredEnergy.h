#pragma once

#include "core/base/AlignedVector.h"

#include <array>
#include <span>

namespace sonomorph::dsp {

/// The analogue filter (high s^2 + band s / q + low) / (s^2 + s / q + 1), with s = i at its corner.
struct SecondOrderSection {
    double corner = 0; ///< as a share of the sample rate, below a half
    double q = 1;
    double high = 0;
    double band = 0;
    double low = 0;
};

/// Measures signals through two sections in a row, by the bilinear transform. One matrix takes a
/// run of samples and the states to their outputs and the next states, so that vector instructions
/// serve a single channel. The states are a state-variable filter's, for which floats are enough
/// even when a corner lies at a ten-thousandth of the rate.
class FilteredEnergy {
public:
    using State = std::array<float, 4>;
    static constexpr std::size_t runSamples = 12;
    static constexpr std::size_t order = runSamples + std::tuple_size_v<State>;

    explicit FilteredEnergy(const std::array<SecondOrderSection, 2>& sections);

    /// Filters the first sample and every `stride`th after it, and sums the squares of the result.
    float of(std::span<const float> samples, std::size_t stride, State& state) const;

private:
    template <class Value>
    double step(double sample, std::array<Value, 4>& state) const;

    std::array<SecondOrderSection, 2> sections_;
    std::array<double, 2> gains_{};   ///< of the integrators
    std::array<double, 2> inverse_{}; ///< of each section's instantaneous loop
    AlignedVector<float> matrix_;     ///< column by column
};

} // namespace sonomorph::dsp
