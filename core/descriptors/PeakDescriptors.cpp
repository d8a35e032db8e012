#include "core/descriptors/PeakDescriptors.h"

#include "core/dsp/Scales.h"
#include "core/dsp/VectorMath.h"

#include <cassert>
#include <numeric>

namespace sonomorph {
namespace {

/// Rounds a value that is not negative.
std::uint32_t nearest(float value) {
    return static_cast<std::uint32_t>(2 * value + 1) / 2;
}

/// The entropy of a distribution that is given one unnormalised weight at a time.
class Entropy {
public:
    void add(float weight) {
        total_ += weight;
        weightedLogs_ += weight > 0 ? weight * std::log2(weight) : 0.0F;
    }
    double total() const { return total_; }
    Reading bits() const {
        return total_ > 0 ? Reading(std::max(std::log2(total_) - weightedLogs_ / total_, 0.0))
                          : Reading();
    }

private:
    double total_ = 0;
    double weightedLogs_ = 0;
};

} // namespace

Reading tonalPowerRatio(std::span<const Peak> peaks, const Components& bins, float energy) {
    constexpr std::size_t block = 16;
    constexpr float tenDecibels = 1.1513F;
    const std::span<const float> logs = bins.logRatios();
    // A peak is measured against the mean level of its block of bins and the two beside that.
    const auto sumAt = [&](std::size_t first) -> float {
        return first < logs.size() ? std::reduce(&logs[first], &logs[first] + block) : 0.0F;
    };
    assert(logs.size() % block == 0);
    std::array<float, 3> around{0, 0, sumAt(0)};
    float tonal = 0;
    auto peak = peaks.begin();
    for (std::size_t first = 0; peak != peaks.end(); first += block) {
        around = {around[1], around[2], sumAt(first + block)};
        const float third = first == 0 ? sumAt(2 * block) : around[0];
        const float count = first + block < logs.size() ? 3 * block : 2 * block;
        const float threshold = (third + around[1] + around[2]) / count + tenDecibels;
        for (; peak != peaks.end() && peak->bin < first + block; ++peak) {
            tonal += static_cast<float>(logs[peak->bin] > threshold) * peak->energy();
        }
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
        const float midi = hzToMidi(peak.hz);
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
    const float tie = 0.98F * peakOf(votes);
    float highest = -INFINITY;
    for (const std::size_t place : std::span(voted).first(count)) {
        highest =
            votes[place] >= tie ? std::max(highest, static_cast<float>(steps[place])) : highest;
    }
    return highest * division;
}

DominantSeries dominantSeries(std::span<const Peak> peaks, float binHz, float energy) {
    if (peaks.empty()) {
        return {};
    }
    const Peak dominant = std::ranges::max(peaks, {}, &Peak::amplitude);
    const float tolerance = std::min(binHz / dominant.hz, 0.1F);
    const float perHz = 1 / dominant.hz;
    Entropy entropy;
    for (const Peak& peak : peaks) {
        const float ratio = peak.hz * perHz;
        const auto multiple = static_cast<float>(nearest(ratio));
        if (multiple > 0 && std::abs(ratio - multiple) <= tolerance) {
            entropy.add(peak.energy() / dominant.energy());
        }
    }
    return {std::min(entropy.total() * dominant.energy() / energy, 1.0), entropy.bits()};
}

Reading peakStructureBits(std::span<const Peak> peaks, float binHz) {
    assert(peaks.size() <= PeakPicker::strongCapacity);
    std::array<std::size_t, PeakPicker::strongCapacity> storage{};
    const std::span<std::size_t> gaps(storage.data(), std::max<std::size_t>(peaks.size(), 1) - 1);
    for (std::size_t gap = 0; gap < gaps.size(); ++gap) {
        gaps[gap] = nearest((peaks[gap + 1].hz - peaks[gap].hz) / binHz);
    }
    std::ranges::sort(gaps);
    Entropy entropy;
    for (auto run = gaps.begin(); run != gaps.end();) {
        const auto end = std::upper_bound(run, gaps.end(), *run);
        entropy.add(static_cast<float>(end - run));
        run = end;
    }
    return entropy.bits();
}

std::array<Reading, 12> chromaOf(std::span<const Peak> peaks) {
    std::array<float, 12> energies{};
    for (const Peak& peak : peaks) {
        energies[nearest(hzToMidi(peak.hz) + 120) % 12] += peak.energy();
    }
    const float total = sum(energies);
    std::array<Reading, 12> shares;
    std::ranges::transform(energies, shares.begin(),
                           [=](float energy) -> Reading { return energy / total; });
    return shares;
}

} // namespace sonomorph
