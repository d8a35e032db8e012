#include "core/analysis/descriptors/PeakDescriptors.h"

#include "core/signal/dsp/MatrixKernels.h"
#include "core/signal/dsp/PeakKernels.h"
#include "core/signal/dsp/Rounding.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numbers>

namespace sonomorph::descriptors {
namespace {

using StrongValues = std::array<float, PeakPicker::strongCapacity>;

/// The pitch of each, as a MIDI number.
StrongValues notesOf(std::span<const Peak> peaks) {
    assert(peaks.size() <= PeakPicker::strongCapacity);
    StrongValues notes{};
    std::ranges::transform(peaks, notes.begin(), &Peak::hz);
    dsp::logarithms(notes, 1.0F / 440, 1e-6F, notes);
    dsp::scaleAndFloor(notes, 12 * std::numbers::log2e_v<float>, 69, -INFINITY, notes);
    return notes;
}

} // namespace

Reading tonalPowerRatio(const Peaks& peaks, const Components& bins, float energy,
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
    dsp::sumRows(thirds, sums, 1, means.subspan(1, count - 2));
    means.front() = means[1];
    means.back() = (sums[count - 2] + sums.back()) / (2 * block);
    dsp::scaleAndFloor(means, 1, tenDecibels, -INFINITY, means);
    const float tonal = dsp::powerOverLimits(peaks.bins, peaks.logs, peaks.amplitudes, means) / 2;
    return energy > 0 ? Reading(std::min(tonal / energy, 1.0F)) : Reading();
}

Reading virtualFundamentalMidi(std::span<const Peak> peaks, float division) {
    // 12 log2(n), in semitones.
    constexpr std::array<float, 6> drops{0, 12, 19.01955F, 24, 27.86314F, 31.01955F};
    assert(division > 0);
    const StrongValues notes = notesOf(peaks);
    const auto stepOf = [&](std::size_t peak, float drop) -> int {
        return static_cast<int>(std::lrint((notes[peak] - drop) / division));
    };
    // Votes are kept in a hash table with linear probing, keyed by the step of the grid. Only the
    // finest grids have collisions.
    constexpr std::size_t places = 256;
    const bool mayCollide =
        !peaks.empty() && stepOf(peaks.size() - 1, 0) - stepOf(0, drops.back()) >= int{places};
    std::array<int, places> steps{};
    std::array<float, places> votes{};
    for (const float drop : drops) {
        for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
            const int step = stepOf(peak, drop);
            std::size_t place = static_cast<std::size_t>(step) % places;
            while (mayCollide && votes[place] != 0 && steps[place] != step) {
                place = (place + 1) % places;
            }
            steps[place] = step;
            votes[place] += peaks[peak].amplitude;
        }
    }
    // Near-ties go to the highest pitch, as a subharmonic gets a lone tone's votes plus stray ones.
    const float tie = std::max(0.98F * dsp::peakOf(votes), std::numeric_limits<float>::min());
    std::array<std::uint32_t, places> winners;
    float highest = -INFINITY;
    for (const std::size_t place : std::span(winners).first(dsp::findFrom(votes, tie, winners))) {
        highest = std::max(highest, static_cast<float>(steps[place]));
    }
    return highest * division;
}

DominantSeries dominantSeries(const Peaks& peaks, float binHz, float energy) {
    if (peaks.size() == 0) {
        return {};
    }
    const std::size_t place = dsp::placeOfMaximum(peaks.amplitudes);
    const Peak dominant{peaks.hz[place], peaks.amplitudes[place]};
    const auto [powers, powersTimesLogs] =
        dsp::sumMultiples(peaks.hz, peaks.amplitudes, 1 / dominant.amplitude, dominant.hz,
                          std::min(binHz / dominant.hz, 0.1F));
    const float nats = std::log(powers) - powersTimesLogs / powers;
    return {std::min(powers * dominant.energy() / energy, 1.0F),
            std::max(nats * std::numbers::log2e_v<float>, 0.0F)};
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
    // The entropy is the mean of -log2 p over the gaps. Counting equal gaps is faster than sorting.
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
    const StrongValues notes = notesOf(peaks);
    for (std::size_t peak = 0; peak < peaks.size(); ++peak) {
        energies[dsp::nearestWhole(notes[peak] + 120) % 12] += peaks[peak].energy();
    }
    const float total = dsp::sum(energies);
    std::array<Reading, 12> shares;
    std::ranges::transform(energies, shares.begin(),
                           [=](float energy) -> Reading { return energy / total; });
    return shares;
}

} // namespace sonomorph::descriptors
