#include "core/signal/dsp/Samples.h"

#include "core/signal/dsp/Scales.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph {

void applyGainDb(Samples& samples, const Course& gainDb) {
    float gain = dsp::dbToAmplitude(static_cast<float>(gainDb(0)));
    for (std::size_t first = 0; first < samples.size(); first += controlSamples) {
        const std::size_t end = std::min(first + controlSamples, samples.size());
        const float next =
            dsp::dbToAmplitude(static_cast<float>(gainDb(shareAt(end, samples.size()))));
        const float step = (next - gain) / controlSamples;
        for (std::size_t place = first; place < end; ++place) {
            samples[place] *= gain + step * static_cast<float>(place - first);
        }
        gain = next;
    }
}

void setRms(Samples& samples, float rms) {
    const float power = dsp::dot(samples, samples) / static_cast<float>(samples.size());
    dsp::scaleAndFloor(samples, rms / std::sqrt(power + 1e-20F), 0, -INFINITY, samples);
}

void fadeEdges(Samples& samples, double inS, double outS) {
    const std::size_t in = std::min(samplesIn(inS), samples.size());
    const std::size_t out = std::min(samplesIn(outS), samples.size());
    for (std::size_t place = 0; place < in; ++place) {
        samples[place] *= static_cast<float>(shareAt(place, in));
    }
    for (std::size_t place = 0; place < out; ++place) {
        samples[samples.size() - 1 - place] *= static_cast<float>(shareAt(place, out));
    }
}

void mixIn(Samples& samples, const Samples& part, double atS, float gain) {
    const std::size_t at = samplesIn(std::max(atS, 0.0));
    samples.resize(std::max(samples.size(), at + part.size()));
    dsp::addScaled(part, gain, std::span<float>(samples).subspan(at));
}

} // namespace sonomorph
