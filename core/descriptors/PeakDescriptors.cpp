#include "core/descriptors/PeakDescriptors.h"

#include "core/dsp/Rounding.h"
#include "core/dsp/Scales.h"
#include "core/dsp/VectorMath.h"

#include <cassert>
#include <numbers>

namespace sonomorph::descriptors {
namespace {

/// The entropy of a distribution whose weights need not sum to 1.
Reading entropyBits(std::span<const float> weights, std::span<float> scratch) {
    const float total = dsp::sum(weights);
    dsp::logarithms(weights, 1 / total, 1e-30F, scratch);
    return std::max(-dsp::dot(weights, scratch) / total * std::numbers::log2e_v<float>, 0.0F);
}

} // namespace

Reading tonalPowerRatio(std::span<const Peak> peaks, const Components& bins, float energy,
                        std::span<float> scratch) {
    constexpr std::size_t block = 16;
    constexpr float tenDecibels = 1.1513F;
    const std::span<const float> logs = bins.logRatios();
    assert(logs.size() % block == 0 && scratch.size() >= logs.size() / 4);
    // A peak is measured against the mean level of its block of bins and the two beside that.
    const std::size_t count = logs.size() / block;
    const std::span<float> sums = scratch.first(count);
    const std::span<float> means = scratch.subspan(count, count);
    dsp::sumBlocks(logs, block, sums);
    constexpr std::array<float, 3> thirds{1.0F / 3 / block, 1.0F / 3 / block, 1.0F / 3 / block};
    dsp::slidingDots(thirds, sums, means.subspan(1, count - 2));
    means.front() = means[1];
    means.back() = (sums[count - 2] + sums.back()) / (2 * block);
    float tonal = 0;
    for (const Peak& peak : peaks) {
        const bool standsOut = logs[peak.bin] > means[peak.bin / block] + tenDecibels;
        tonal += static_cast<float>(static_cast<int>(standsOut)) * peak.energy();
    }
    return energy > 0 ? Reading(std::min(tonal / energy, 1.0F)) : Reading();
}

Reading virtualFundamentalMidi(std::span<const Peak> peaks, float division) {
    // 12 log2(n), in semitones.
    constexpr std::array<float, 6> drops{0, 12, 19.01955F, 24, 27.86314F, 31.01955F};
    assert(peaks.size() <= PeakPicker::strongCapacity && division > 0);
    // The votes for a step of the grid are kept in the first place that is free from its number on.
    constexpr std::size_t places = 512;
    std::array<int, places> steps{};
    std::array<float, places> votes{};
    std::array<std::uint16_t, drops.size() * PeakPicker::strongCapacity> voted{};
    std::size_t count = 0;
    for (const Peak& peak : peaks) {
        const float midi = dsp::hzToMidi(peak.hz);
        for (const float drop : drops) {
            const int step = static_cast<int>(std::lrint((midi - drop) / division));
            std::size_t place = static_cast<std::size_t>(step) % places;
            while (votes[place] * static_cast<float>(steps[place] - step) != 0) {
                place = (place + 1) % places;
            }
            steps[place] = step;
            votes[place] += peak.amplitude;
            voted[count++] = static_cast<std::uint16_t>(place);
        }
    }
    // A subharmonic gathers all that a lone tone does, and a little from any stray peak.
    const float tie = 0.98F * dsp::peakOf(votes);
    float highest = -INFINITY;
    for (const std::size_t place : std::span(voted).first(count)) {
        highest =
            votes[place] >= tie ? std::max(highest, static_cast<float>(steps[place])) : highest;
    }
    return highest * division;
}

DominantSeries dominantSeries(std::span<const Peak> peaks, float binHz, float energy,
                              std::span<float> scratch) {
    assert(scratch.size() >= 2 * peaks.size());
    if (peaks.empty()) {
        return {};
    }
    std::ranges::transform(peaks, scratch.begin(), &Peak::amplitude);
    const Peak dominant = peaks[dsp::placeOfMaximum(scratch.first(peaks.size()))];
    const float tolerance = std::min(binHz / dominant.hz, 0.1F);
    const float perHz = 1 / dominant.hz;
    std::size_t count = 0;
    for (const Peak& peak : peaks) {
        const float ratio = peak.hz * perHz;
        const auto multiple = static_cast<float>(std::max(dsp::nearestWhole(ratio), 1U));
        // Always written and seldom kept, as no branch could foresee which.
        scratch[count] = peak.amplitude;
        count += static_cast<std::size_t>(std::abs(ratio - multiple) <= tolerance);
    }
    const std::span<float> powers = scratch.first(count);
    dsp::scaleAndFloor(powers, 1 / dominant.amplitude, 0, 0, powers);
    dsp::multiply(powers, powers, powers);
    return {std::min(dsp::sum(powers) * dominant.energy() / energy, 1.0F),
            entropyBits(powers, scratch.subspan(count))};
}

Reading peakStructureBits(std::span<const Peak> peaks, float binHz) {
    assert(peaks.size() <= PeakPicker::strongCapacity);
    if (peaks.size() < 2) {
        return {};
    }
    const std::size_t count = peaks.size() - 1;
    std::array<std::uint32_t, PeakPicker::strongCapacity> gaps{};
    gaps.fill(UINT32_MAX);
    for (std::size_t gap = 0; gap < count; ++gap) {
        gaps[gap] = dsp::nearestWhole((peaks[gap + 1].hz - peaks[gap].hz) / binHz);
    }
    // The entropy is the mean surprise of a gap, and counting its equals is quicker than sorting.
    std::array<float, PeakPicker::strongCapacity> storage{};
    const std::span<float> shares(storage.data(), count);
    for (std::size_t gap = 0; gap < count; ++gap) {
        int equals = 0;
        for (const std::uint32_t other : gaps) {
            equals += static_cast<int>(other == gaps[gap]);
        }
        shares[gap] = static_cast<float>(equals) / static_cast<float>(count);
    }
    dsp::logarithms(shares, 1, 1e-30F, shares);
    return std::abs(dsp::sum(shares)) / static_cast<float>(count) * std::numbers::log2e_v<float>;
}

std::array<Reading, 12> chromaOf(std::span<const Peak> peaks) {
    std::array<float, 12> energies{};
    for (const Peak& peak : peaks) {
        energies[dsp::nearestWhole(dsp::hzToMidi(peak.hz) + 120) % 12] += peak.energy();
    }
    const float total = dsp::sum(energies);
    std::array<Reading, 12> shares;
    std::ranges::transform(energies, shares.begin(),
                           [=](float energy) -> Reading { return energy / total; });
    return shares;
}

} // namespace sonomorph::descriptors
