#include "core/analysis/descriptors/EnvelopeDescriptors.h"

#include "core/analysis/descriptors/Attack.h"
#include "core/analysis/descriptors/Summariser.h"
#include "core/analysis/descriptors/Timing.h"
#include "core/signal/dsp/Statistics.h"
#include "core/signal/dsp/VectorMath.h"

#include <algorithm>

namespace sonomorph::descriptors {
namespace {

constexpr std::size_t reachOf100Ms = 45;

/// The rate of the exponential that fits the envelope from its maximum until it stays 40 dB down.
Reading decreasePerS(std::span<const float> envelope) {
    const std::span<const float> decay =
        dsp::stretchAbove(envelope.subspan(dsp::placeOfMaximum(envelope)), 0.01F);
    if (decay.size() < 2) {
        return {};
    }
    std::vector<float> logs(decay.size());
    dsp::logarithms(decay, 1 / decay[0], 0.01F, logs);
    return -dsp::fitLine(logs).slope * powerRateHz;
}

} // namespace

EnvelopeValues measureEnvelope(std::span<const float> powers) {
    const std::optional<Attack> attack = findAttack(powers);
    if (!attack) {
        return {};
    }
    std::vector<float> envelope = dsp::movingMean(powers, reachOf100Ms);
    double moment = 0;
    double total = 0;
    for (std::size_t place = 0; place < envelope.size(); ++place) {
        envelope[place] = std::sqrt(std::max(envelope[place], 0.0F));
        moment += envelope[place] * (static_cast<double>(place) + 0.5);
        total += envelope[place];
    }
    const float threshold = 0.4F * dsp::peakOf(envelope);
    const std::ptrdiff_t above =
        std::ranges::count_if(envelope, [=](float value) { return value > threshold; });
    return {std::log10(attack->lengthS()), attack->increasePerS, decreasePerS(envelope),
            moment / total / powerRateHz, static_cast<double>(above) / powerRateHz};
}

Reading lowEnergyShare(std::span<const float> energies) {
    const std::span<const float> sounding = dsp::stretchAbove(energies, Summariser::noiseThreshold);
    if (sounding.empty()) {
        return {};
    }
    std::vector<float> levels(sounding.size());
    std::ranges::transform(sounding, levels.begin(), [](float value) { return std::sqrt(value); });
    const float mean = dsp::meanOf(levels);
    return static_cast<double>(
               std::ranges::count_if(levels, [=](float rms) { return rms < mean; })) /
           static_cast<double>(levels.size());
}

} // namespace sonomorph::descriptors
