#include "core/analysis/morphology/Iteration.h"

#include <algorithm>

namespace sonomorph::morphology {
namespace {

/// 1 if two periods are equal, falling to 0 at a difference of a fifth of an octave.
float agreement(float firstS, float secondS) {
    return firstS > 0 && secondS > 0 ? std::max(1 - 5 * std::abs(std::log2(firstS / secondS)), 0.0F)
                                     : 0.0F;
}

void addPulse(Features& features, const Pulse& pulse, double lengthS) {
    const float cycles = pulse.periodS > 0 ? static_cast<float>(lengthS / pulse.periodS) : 1.0F;
    append(features, {logSeconds(pulse.periodS), pulse.height, pulse.prominence, pulse.echo,
                      pulse.shorter, saturated(pulse.shorter - pulse.height, 0.15F), pulse.breadth,
                      std::log2(pulse.throb + 0.01F), std::log2(pulse.depth + 0.01F),
                      std::log2(std::min(cycles, 64.0F)), saturated(cycles - 3, 2),
                      std::log2(pulse.depth * std::sqrt(std::max(pulse.height, 0.0F)) + 0.01F),
                      saturated(pulse.height * std::sqrt(std::min(cycles, 200.0F)), 4)});
}

void addBeats(Features& features, const Beats& beats, const Pulse& pulse) {
    const auto count = static_cast<float>(beats.count);
    append(features, {std::log2(std::clamp(count, 1.0F, 64.0F)), saturated(count - 3.5F, 1),
                      logSeconds(beats.periodS), saturated(beats.unevenness, 0.4F), beats.reach,
                      beats.spreadDb / 10, agreement(beats.periodS, pulse.periodS)});
}

/// The autocorrelation's period, unless its peak is weak and even beats suggest another period.
float periodFrom(const Pulse& pulse, const Beats& beats) {
    const bool areBeatsSurer = beats.count >= 4 && beats.unevenness < 0.3F &&
                               pulse.height < 0.25F && agreement(beats.periodS, pulse.periodS) == 0;
    return pulse.periodS == 0 || areBeatsSurer ? beats.periodS : pulse.periodS;
}

} // namespace

Iteration measureIteration(const BandEnvelopes& envelopes) {
    const std::vector<float> slow = loudnessDb(envelopes, 10);
    return {findGrain(envelopes),
            findRepetition(envelopes),
            beatsIn(loudnessDb(envelopes, 1), 6),
            beatsIn(slow, 5),
            beatsIn(slow, 12),
            static_cast<double>(slow.size()) / descriptors::fineRateHz};
}

Features iterationFeatures(const Iteration& iteration) {
    Features features{logSeconds(iteration.lengthS)};
    addPulse(features, iteration.grain, iteration.lengthS);
    addPulse(features, iteration.repetition, iteration.lengthS);
    addBeats(features, iteration.fastBeats, iteration.grain);
    addBeats(features, iteration.softBeats, iteration.repetition);
    addBeats(features, iteration.hardBeats, iteration.repetition);
    return features;
}

float grainPeriodS(const Iteration& iteration) {
    return periodFrom(iteration.grain, iteration.fastBeats);
}

float repetitionPeriodS(const Iteration& iteration) {
    const bool isHardEvener = iteration.hardBeats.count >= 4 &&
                              iteration.hardBeats.unevenness < iteration.softBeats.unevenness;
    return periodFrom(iteration.repetition,
                      isHardEvener ? iteration.hardBeats : iteration.softBeats);
}

} // namespace sonomorph::morphology
