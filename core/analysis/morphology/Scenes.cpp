#include "core/analysis/morphology/Scenes.h"

#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <cmath>
#include <optional>

namespace sonomorph::morphology {
namespace {

constexpr double shortestToSplitS = 20;

/// Spectra are compared in blocks of 100 ms, over 1.5 and over 3 seconds to either side.
constexpr std::size_t blockFrames = 5;
constexpr std::size_t nearBlocks = 15;
constexpr std::size_t farBlocks = 30;

constexpr float leastChange = 0.35F;

constexpr std::size_t shortestStretchBlocks = 150;

/// Running sums of each band's level, block by block.
class BandLevels {
public:
    BandLevels(const descriptors::Tracks& tracks, TimeSpan span) {
        const float peak = dsp::peakOf(descriptors::frameCurve(
            tracks, span, [](const descriptors::FrameTrace& frame) -> float {
                return *std::ranges::max_element(frame.melEnergies, std::less<>());
            }));
        for (std::size_t band = 0; band < bands_.size(); ++band) {
            const std::vector<float> energies = descriptors::frameCurve(
                tracks, span, [=](const descriptors::FrameTrace& frame) -> float {
                    return frame.melEnergies[band];
                });
            std::vector<Sums>& sums = bands_[band];
            sums.emplace_back();
            for (std::size_t first = 0; first + blockFrames <= energies.size();
                 first += blockFrames) {
                const float energy = dsp::meanOf(std::span(energies).subspan(first, blockFrames));
                const double level = std::log(energy / (peak + 1e-30F) + 1e-7);
                sums.push_back({sums.back().levels + level, sums.back().squares + level * level});
            }
        }
    }

    std::size_t blocks() const { return bands_.front().size() - 1; }

    /// The generalised likelihood ratio of a change point at `cut`: two Gaussians against one for a
    /// band's levels. Twice the log ratio per block, averaged over the bands.
    float changeAt(std::size_t cut, std::size_t before, std::size_t after) const {
        double ratio = 1;
        for (const std::vector<Sums>& sums : bands_) {
            const auto [firstMean, firstVariance] = spreadOf(sums, cut - before, cut);
            const auto [secondMean, secondVariance] = spreadOf(sums, cut, cut + after);
            const double together = (firstVariance + secondVariance) / 2 +
                                    (firstMean - secondMean) * (firstMean - secondMean) / 4;
            ratio *= together / std::sqrt(firstVariance * secondVariance);
        }
        return static_cast<float>(std::log(ratio) / static_cast<double>(bands_.size()));
    }

    /// The squared difference of the mean levels on the two sides of `cut`, and the smaller of
    /// their variances. Both are averaged over the bands.
    std::pair<double, double> driftAt(std::size_t first, std::size_t cut, std::size_t end) const {
        double between = 0;
        double within = 0;
        for (const std::vector<Sums>& sums : bands_) {
            const auto [firstMean, firstVariance] = spreadOf(sums, first, cut);
            const auto [secondMean, secondVariance] = spreadOf(sums, cut, end);
            between += (firstMean - secondMean) * (firstMean - secondMean);
            within += std::min(firstVariance, secondVariance);
        }
        const auto count = static_cast<double>(bands_.size());
        return {between / count, within / count};
    }

private:
    struct Sums {
        double levels = 0;
        double squares = 0;
    };

    static std::pair<double, double> spreadOf(std::span<const Sums> sums, std::size_t first,
                                              std::size_t end) {
        const auto count = static_cast<double>(end - first);
        const double mean = (sums[end].levels - sums[first].levels) / count;
        // A variance floor: a change of much less than 2 dB is not heard as another sound.
        return {mean, (sums[end].squares - sums[first].squares) / count - mean * mean + 0.2};
    }

    std::array<std::vector<Sums>, descriptors::melBandCount / 2> bands_;
};

/// Rejects fades and glides, which change just as fast a moment earlier and later.
bool isAbrupt(const BandLevels& levels, std::size_t block) {
    const auto jumpAt = [&](std::size_t cut) -> float { return levels.changeAt(cut, 2, 2); };
    const float jump = std::max({jumpAt(block - 1), jumpAt(block), jumpAt(block + 1)});
    return jump >
           0.2F +
               (jumpAt(block - 6) + jumpAt(block - 3) + jumpAt(block + 3) + jumpAt(block + 6)) / 2;
}

/// The blocks at which the change peaks (non-maximum suppression), plus both ends.
std::vector<std::size_t> abruptChanges(const BandLevels& levels) {
    std::vector<float> changes(levels.blocks());
    for (std::size_t block = 1; block < changes.size(); ++block) {
        for (const std::size_t reach : {nearBlocks, farBlocks}) {
            changes[block] += levels.changeAt(block, std::min(reach, block),
                                              std::min(reach, changes.size() - block)) /
                              2;
        }
    }
    const std::vector<float> around = dsp::movingMaximum(changes, nearBlocks - 1);
    std::vector<std::size_t> cuts{0};
    for (std::size_t block = nearBlocks; block + nearBlocks <= changes.size(); ++block) {
        if (changes[block] > leastChange && changes[block] == around[block] &&
            block >= cuts.back() + nearBlocks && isAbrupt(levels, block)) {
            cuts.push_back(block);
        }
    }
    cuts.push_back(changes.size());
    return cuts;
}

/// The best block at which to split [first, end), if the two sides clearly differ.
std::optional<std::size_t> slowChange(const BandLevels& levels, std::size_t first,
                                      std::size_t end) {
    constexpr std::size_t stepBlocks = 5;
    constexpr double leastSquare = 1.3; // 5 dB in natural log energy, squared
    constexpr double leastOverVariance = 2;
    std::optional<std::size_t> best;
    double bestGain = 0;
    for (std::size_t cut = first + shortestStretchBlocks; cut + shortestStretchBlocks <= end;
         cut += stepBlocks) {
        const auto [between, within] = levels.driftAt(first, cut, end);
        const double gain = between * static_cast<double>((cut - first) * (end - cut));
        if (gain > bestGain && between > std::max(leastSquare, leastOverVariance * within)) {
            bestGain = gain;
            best = cut;
        }
    }
    return best;
}

} // namespace

std::vector<TimeSpan> splitIntoScenes(const descriptors::Tracks& tracks, TimeSpan span) {
    if (span.lengthS() <= shortestToSplitS) {
        return {span};
    }
    const BandLevels levels(tracks, span);
    const std::vector<std::size_t> cuts = abruptChanges(levels);
    std::vector<TimeSpan> scenes{span};
    for (std::size_t index = 1, start = 0; index + 1 < cuts.size(); ++index) {
        // Skip a cut if what follows resembles the whole scene so far, as in a repetition.
        const std::size_t cut = cuts[index];
        if (levels.changeAt(cut, cut - start, cuts[index + 1] - cut) > leastChange) {
            const double cutS =
                span.startS + static_cast<double>(cut * blockFrames) / descriptors::frameRateHz;
            scenes.back().endS = cutS;
            scenes.push_back({cutS, span.endS});
            start = cut;
        }
    }
    return scenes;
}

std::vector<TimeSpan> splitIntoStretches(const descriptors::Tracks& tracks, TimeSpan span) {
    constexpr double blockS = blockFrames / descriptors::frameRateHz;
    std::vector<TimeSpan> stretches;
    for (const TimeSpan scene : splitIntoScenes(tracks, span)) {
        stretches.push_back(scene);
        if (scene.lengthS() < 2 * shortestStretchBlocks * blockS) {
            continue;
        }
        const BandLevels levels(tracks, scene);
        std::vector<std::size_t> ends{levels.blocks()};
        for (std::size_t first = 0; !ends.empty();) {
            if (const std::optional<std::size_t> cut = slowChange(levels, first, ends.back())) {
                ends.push_back(*cut);
                continue;
            }
            first = ends.back();
            ends.pop_back();
            if (!ends.empty()) {
                stretches.back().endS = scene.startS + static_cast<double>(first) * blockS;
                stretches.push_back({stretches.back().endS, scene.endS});
            }
        }
    }
    return stretches;
}

} // namespace sonomorph::morphology
