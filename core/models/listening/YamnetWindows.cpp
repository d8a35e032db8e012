#include "core/models/listening/YamnetWindows.h"

#include "core/models/listening/YamnetNetwork.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace sonomorph::listening {
namespace {

/// The network depends on level, so the loudest 50 ms of every sound are normalised to this RMS.
constexpr float loudestRms = 0.2F;
constexpr std::size_t levelSamples = 800;
/// The network recognises an attack better if some silence precedes it.
constexpr std::size_t leadSamples = 1600;
/// Windows with less than this share of the loudest one's energy are not run.
constexpr float silentShare = 1e-4F;

/// Even steps of about half a window, from the first sample to the last.
std::vector<std::size_t> windowStartsIn(std::size_t samples) {
    constexpr double stepHops = 48;
    const std::size_t hops = (samples - YamnetNetwork::windowSamples) / YamnetNetwork::hopSamples;
    const auto steps = static_cast<std::size_t>(std::lround(static_cast<double>(hops) / stepHops));
    std::vector<std::size_t> starts{0};
    for (std::size_t step = 1; step <= steps; ++step) {
        starts.push_back(hops * step / steps * YamnetNetwork::hopSamples);
    }
    return starts;
}

float energyIn(std::span<const float> samples, std::size_t first, std::size_t count) {
    samples = samples.subspan(first, std::min(count, samples.size() - first));
    return dsp::dot(samples, samples);
}

/// The highest energy in a window of `levelSamples`, with a hop of a quarter of that.
float loudestEnergyIn(std::span<const float> samples) {
    std::array<float, 4> quarters{};
    float loudest = 0;
    for (std::size_t step = 0; step * levelSamples / 4 < samples.size(); ++step) {
        quarters[step % 4] = energyIn(samples, step * levelSamples / 4, levelSamples / 4);
        loudest = std::max(loudest, quarters[0] + quarters[1] + quarters[2] + quarters[3]);
    }
    return loudest;
}

} // namespace

YamnetWindows chooseWindows(std::span<const std::vector<float>> passages) {
    YamnetWindows windows;
    std::vector<float> energies;
    float loudestLevel = 0;
    float loudestWindow = 0;
    for (const std::vector<float>& passage : passages) {
        auto& [samples, starts] = windows.passages.emplace_back();
        const std::size_t lead = passages.size() == 1 ? leadSamples : 0;
        samples.resize(std::max(lead + passage.size(), YamnetNetwork::windowSamples));
        std::ranges::copy(passage, std::span(samples).subspan(lead).begin());
        loudestLevel = std::max(loudestLevel, loudestEnergyIn(samples));
        starts = windowStartsIn(samples.size());
        for (const std::size_t start : starts) {
            energies.push_back(energyIn(samples, start, YamnetNetwork::windowSamples));
            loudestWindow = std::max(loudestWindow, energies.back());
        }
    }
    if (!std::isnormal(loudestLevel) || !std::isnormal(loudestWindow)) {
        return {};
    }
    auto energy = energies.begin();
    for (YamnetWindows::Passage& passage : windows.passages) {
        for (const std::size_t start : std::exchange(passage.starts, {})) {
            if (const float share = *energy++ / loudestWindow; share >= silentShare) {
                passage.starts.push_back(start);
                windows.weights.push_back(std::pow(share, 0.25F));
            }
        }
    }
    dsp::scaleAndFloor(windows.weights, 1 / dsp::sum(windows.weights), 0, 0, windows.weights);
    windows.gain = loudestRms / std::sqrt(loudestLevel / levelSamples);
    return windows;
}

} // namespace sonomorph::listening
