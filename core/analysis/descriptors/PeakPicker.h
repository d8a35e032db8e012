#pragma once

#include "core/analysis/descriptors/Components.h"

#include <cstdint>

namespace sonomorph::descriptors {

struct Peak {
    float hz = 0;
    float amplitude = 0;

    /// The mean square of a sine of this amplitude.
    float energy() const { return amplitude * amplitude / 2; }
};

/// Peaks in order of frequency, as a struct of arrays.
struct Peaks {
    std::span<const float> hz;
    std::span<const float> amplitudes;
    std::span<const float> bins; ///< the place of the strongest bin among the components
    std::span<const float> logs; ///< that bin's `Components::logRatios`

    std::size_t size() const { return hz.size(); }
};

/// Finds the bins that are the largest of five, and refines each by parabolic interpolation (Malt
/// and Jourdan, III-F). Interpolating logarithms fits a Hann window's lobe to 0.3% rather than
/// 1.5%.
class PeakPicker {
public:
    static constexpr std::size_t strongCapacity = 24;

    explicit PeakPicker(std::size_t binCount);

    /// For evenly spaced bins.
    void pick(const Components& bins);

    /// The peaks within 60 dB of the strongest bin, in rising frequency.
    Peaks all() const { return {used(hz_), used(amplitudes_), used(bins_), used(logs_)}; }
    /// The strongest peaks, within 40 dB of the strongest bin, in rising frequency.
    std::span<const Peak> strong() const { return strong_; }

private:
    std::span<const float> used(const AlignedVector<float>& values) const {
        return {values.data(), count_};
    }

    AlignedVector<float> bins_;
    AlignedVector<float> logs_;
    AlignedVector<float> hz_;
    AlignedVector<float> amplitudes_;
    std::size_t count_ = 0;
    std::vector<std::uint32_t> places_;
    std::vector<Peak> strong_;
};

} // namespace sonomorph::descriptors
