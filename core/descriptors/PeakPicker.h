#pragma once

#include "core/descriptors/Components.h"

#include <cstdint>

namespace sonomorph::descriptors {

struct Peak {
    float hz = 0;
    float amplitude = 0;
    std::uint32_t bin = 0; ///< the place of its strongest bin among the components

    /// The mean square of a sine of this amplitude.
    float energy() const { return amplitude * amplitude / 2; }
};

/// Finds the bins that are the largest of five and places each by a parabola through three (Malt
/// and Jourdan, III-F). The parabola runs through logarithms, which fits a Hann window's lobe to
/// 0.3% rather than 1.5%.
class PeakPicker {
public:
    static constexpr std::size_t strongCapacity = 24;

    explicit PeakPicker(std::size_t binCount);

    /// For evenly spaced bins.
    void pick(const Components& bins);

    /// The peaks within 60 dB of the strongest bin, in rising frequency.
    std::span<const Peak> all() const { return peaks_; }
    /// The strongest of those within 40 dB, in rising frequency.
    std::span<const Peak> strong() const { return strong_; }

private:
    std::vector<std::uint32_t> places_;
    std::vector<float> heights_;
    std::vector<Peak> peaks_;
    std::vector<Peak> strong_;
};

} // namespace sonomorph::descriptors
