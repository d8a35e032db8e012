#include "core/analysis/descriptors/LagFunction.h"

#include "core/analysis/descriptors/Summariser.h"
#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t mostLags = 1000;

/// The negated mean squared MFCC distance between frames at each lag, centred on zero.
std::vector<float> similarityByLag(const Tracks& tracks, TimeSpan span, float threshold) {
    // A frame below the noise threshold counts as the mean spectrum at that threshold.
    const std::vector<float> energies = frameCurve(tracks, span, &FrameTrace::energy);
    const std::size_t count = energies.size();
    std::vector<float> similarity(std::min(count * 3 / 4, mostLags));
    auto curves = frameCurves(tracks, span, &FrameTrace::mfcc);
    std::vector<float> heard;
    for (std::size_t order = 0; order <= mfccCount; ++order) {
        std::vector<float>& curve = curves[order];
        heard.clear();
        for (std::size_t frame = 0; frame < count; ++frame) {
            if (energies[frame] >= threshold) {
                heard.push_back(curve[frame]);
            }
        }
        const float quiet = order == 0 ? std::ranges::min(heard) : dsp::meanOf(heard);
        for (std::size_t frame = 0; frame < count; ++frame) {
            curve[frame] = energies[frame] >= threshold ? curve[frame] : quiet;
        }
        dsp::scaleAndFloor(curve, 1, -dsp::meanOf(curve), -INFINITY, curve);

        const std::vector<float> products = dsp::laggedProducts(curve, similarity.size());
        double squares = 2.0 * products[0];
        for (std::size_t lag = 0; lag < similarity.size(); ++lag) {
            similarity[lag] += static_cast<float>((2.0 * products[lag] - squares) /
                                                  static_cast<double>(count - lag));
            squares -= curve[lag] * curve[lag] + curve[count - 1 - lag] * curve[count - 1 - lag];
        }
    }
    dsp::scaleAndFloor(similarity, 1, -dsp::meanOf(similarity), -INFINITY, similarity);
    return similarity;
}

/// The lowest peak from 0.1 to 20 Hz that has half the amplitude of the highest. Hz.
Reading cycleRateHz(std::span<const float> similarity) {
    const std::size_t size = std::bit_ceil(4 * similarity.size());
    const std::vector<float> amplitudes = dsp::amplitudeSpectrum(similarity, size);
    const double binHz = frameRateHz / static_cast<double>(size);
    std::vector<dsp::Vertex> peaks;
    float highest = 0;
    for (auto bin = static_cast<std::size_t>(0.1 / binHz) + 1;
         static_cast<double>(bin) * binHz <= 20; ++bin) {
        if (amplitudes[bin] > amplitudes[bin - 1] && amplitudes[bin] >= amplitudes[bin + 1]) {
            const dsp::Vertex top =
                dsp::vertexOf(amplitudes[bin - 1], amplitudes[bin], amplitudes[bin + 1]);
            peaks.push_back({static_cast<float>(bin) + top.offset, top.height});
            highest = std::max(highest, top.height);
        }
    }
    const auto lowest =
        std::ranges::find_if(peaks, [=](dsp::Vertex peak) { return peak.height >= highest / 2; });
    return lowest == peaks.end() ? Reading() : Reading(lowest->offset * binHz);
}

} // namespace

LagValues measureLagFunction(const Tracks& tracks) {
    const std::vector<float> energies = frameCurve(tracks, tracks.all(), &FrameTrace::energy);
    const std::span<const float> sounding = dsp::stretchAbove(energies, Summariser::noiseThreshold);
    if (sounding.size() < 10) {
        return {};
    }
    const double startS = static_cast<double>(sounding.data() - energies.data()) / frameRateHz;
    const std::vector<float> similarity = similarityByLag(
        tracks, {startS, startS + static_cast<double>(sounding.size()) / frameRateHz},
        Summariser::noiseThreshold * dsp::peakOf(sounding));
    const Reading rateHz = cycleRateHz(similarity);
    if (!rateHz) {
        return {};
    }
    const std::vector<float> products = dsp::laggedProducts(similarity, similarity.size());
    return {dsp::interpolate(products, frameRateHz / *rateHz) / products[0], 1 / *rateHz};
}

} // namespace sonomorph::descriptors
