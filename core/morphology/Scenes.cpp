#include "core/morphology/Scenes.h"

#include "core/dsp/Statistics.h"
#include "core/dsp/VectorMath.h"

#include <cmath>

namespace sonomorph {
namespace {

constexpr double shortestToSplitS = 20;

/// Spectra are compared in blocks of 100 ms, over 1.5 and over 3 seconds to either side.
constexpr std::size_t blockFrames = 5;
constexpr std::size_t nearBlocks = 15;
constexpr std::size_t farBlocks = 30;

/// The steepest even fade reaches ln 4, or 1.39, in every band.
constexpr float leastChange = 1.0F;

/// The natural logarithm of a band's energy in each block, down to 70 dB below `peak`.
std::vector<float> blockLevels(const Tracks& tracks, TimeSpan span, std::size_t band, float peak) {
    const std::vector<float> energies = frameCurve(
        tracks, span, [=](const FrameTrace& frame) -> float { return frame.melEnergies[band]; });
    std::vector<float> levels(energies.size() / blockFrames);
    for (std::size_t block = 0; block < levels.size(); ++block) {
        levels[block] = meanOf(std::span(energies).subspan(block * blockFrames, blockFrames));
    }
    logarithms(levels, 1 / peak, 1e-7F, levels);
    return levels;
}

/// Adds, for each block, how much better two Gaussians that meet there explain the levels within
/// `reach` than one does: the logarithm of the likelihood ratio for one value, doubled.
void addChanges(std::span<const float> levels, std::size_t reach, float weight,
                std::span<float> changes) {
    std::vector<double> sums{0};
    std::vector<double> squares{0};
    for (const double level : levels) {
        sums.push_back(sums.back() + level);
        squares.push_back(squares.back() + level * level);
    }
    const auto varianceOf = [&](std::size_t first, std::size_t end) -> double {
        const auto count = static_cast<double>(end - first);
        const double mean = (sums[end] - sums[first]) / count;
        // Nobody hears a change of much less than 2 dB as another sound.
        return (squares[end] - squares[first]) / count - mean * mean + 0.2;
    };
    for (std::size_t block = nearBlocks; block + nearBlocks <= levels.size(); ++block) {
        const std::size_t side = std::min({reach, block, levels.size() - block});
        const double apart = varianceOf(block - side, block) * varianceOf(block, block + side);
        const double together = varianceOf(block - side, block + side);
        changes[block] += weight * static_cast<float>(std::log(together / std::sqrt(apart)));
    }
}

} // namespace

std::vector<TimeSpan> splitIntoScenes(const Tracks& tracks, TimeSpan span) {
    if (span.lengthS() <= shortestToSplitS) {
        return {span};
    }
    constexpr std::size_t bandCount = melBandCount / 2;
    const float peak = peakOf(frameCurve(tracks, span, [](const FrameTrace& frame) -> float {
        return *std::ranges::max_element(frame.melEnergies, std::less<float>());
    }));
    std::vector<float> changes;
    for (std::size_t band = 0; band < bandCount; ++band) {
        const std::vector<float> levels = blockLevels(tracks, span, band, peak + 1e-30F);
        changes.resize(levels.size());
        addChanges(levels, nearBlocks, 0.5F / bandCount, changes);
        addChanges(levels, farBlocks, 0.5F / bandCount, changes);
    }
    const std::vector<float> around = movingMaximum(changes, nearBlocks);
    std::vector<TimeSpan> scenes{span};
    for (std::size_t block = 0; block < changes.size(); ++block) {
        if (changes[block] > leastChange && changes[block] == around[block]) {
            const double cutS =
                span.startS + static_cast<double>(block * blockFrames) / frameRateHz;
            scenes.back().endS = cutS;
            scenes.push_back({cutS, span.endS});
            block += nearBlocks;
        }
    }
    return scenes;
}

} // namespace sonomorph
