#include "core/analysis/descriptors/Modulation.h"

#include "core/signal/dsp/Fourier.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t fewestFrames = 12;

/// From where the level first reaches 40% of its maximum to where it last reaches 20%, less the
/// frames that straddle those edges. Empty if that is too short.
TimeSpan sustainedPart(const Tracks& tracks, TimeSpan span) {
    const std::vector<float> energies = frameCurve(tracks, span, &FrameTrace::energy);
    const std::span<const float> loud = dsp::stretchAbove(energies, 0.16F);
    const std::span<const float> audible = dsp::stretchAbove(energies, 0.04F);
    const std::ptrdiff_t first = loud.data() - energies.data() + 2;
    const std::ptrdiff_t end = audible.data() - energies.data() + std::ssize(audible) - 2;
    if (end - first < static_cast<std::ptrdiff_t>(fewestFrames)) {
        return {};
    }
    return {span.startS + static_cast<double>(first) / frameRateHz,
            span.startS + static_cast<double>(end) / frameRateHz};
}

} // namespace

std::vector<float> sustainedLevel(const Tracks& tracks, TimeSpan span) {
    const TimeSpan part = sustainedPart(tracks, span);
    if (part.lengthS() <= 0) {
        return {};
    }
    std::vector<float> curve = frameCurve(tracks, part, &FrameTrace::energy);
    dsp::logarithms(curve, 1 / dsp::peakOf(curve), 1e-4F, curve);
    const dsp::Line trend = dsp::fitLine(curve);
    for (std::size_t place = 0; place < curve.size(); ++place) {
        curve[place] = std::exp((curve[place] - static_cast<float>(trend.at(place))) / 2);
    }
    dsp::scaleAndFloor(curve, 1 / dsp::meanOf(curve), -1, -1, curve);
    return curve;
}

std::vector<float> sustainedPitch(const Tracks& tracks, TimeSpan span) {
    return pitchDepartures(tracks, sustainedPart(tracks, span));
}

std::vector<float> pitchDepartures(const Tracks& tracks, TimeSpan part) {
    if (std::round(part.lengthS() * frameRateHz) < fewestFrames) {
        return {};
    }
    std::vector<float> curve = frameCurve(tracks, part, &FrameTrace::f0Hz);
    if (3 * std::ranges::count(curve, 0.0F) > std::ssize(curve)) {
        return {};
    }
    // Sums the pitch steps, ignoring gaps and leaps of over 4 semitones.
    float lastHz = 0;
    float cents = 0;
    for (float& value : curve) {
        const float step = value > 0 && lastHz > 0 ? 1200 * std::log2(value / lastHz) : 0.0F;
        lastHz = value > 0 ? value : lastHz;
        cents += std::abs(step) < 400 ? step : 0.0F;
        value = cents;
    }
    const dsp::Line trend = dsp::fitLine(curve);
    for (std::size_t place = 0; place < curve.size(); ++place) {
        curve[place] -= static_cast<float>(trend.at(place));
    }
    return curve;
}

Modulation strongestModulation(std::span<const float> curve, double slowestHz, double fastestHz,
                               float negligible) {
    if (curve.empty()) {
        return {};
    }
    const std::size_t size = std::min<std::size_t>(std::bit_ceil(4 * curve.size()), 2048);
    const std::vector<float> amplitudes = dsp::amplitudeSpectrum(curve, size);
    const double binHz = frameRateHz / static_cast<double>(size);
    dsp::Vertex best;
    for (auto bin = static_cast<std::size_t>(std::max(slowestHz / binHz, 1.0));
         static_cast<double>(bin) < fastestHz / binHz + 1; ++bin) {
        if (amplitudes[bin] > amplitudes[bin - 1] && amplitudes[bin] >= amplitudes[bin + 1]) {
            const dsp::Vertex top =
                dsp::vertexOf(amplitudes[bin - 1], amplitudes[bin], amplitudes[bin + 1]);
            if (top.height > best.height) {
                best = {static_cast<float>(bin) + top.offset, top.height};
            }
        }
    }
    return {best.height >= negligible ? Reading(best.offset * binHz) : Reading(), best.height};
}

} // namespace sonomorph::descriptors
