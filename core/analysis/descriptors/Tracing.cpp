#include "core/analysis/descriptors/Tracing.h"

namespace sonomorph::descriptors {
namespace {

/// Descriptors that gain does not change, each on a scale where equal steps are about equally
/// audible, and none negative. Where one is undefined it takes the value that noise would have.
std::array<float, colourCount> colourOf(const FrameValues& values, float periodicity) {
    const auto octavesOver = [](Reading hz, float lowestHz) -> float {
        return std::log2(1 + hz.valueOr(0) / lowestHz);
    };
    const HarmonicValues& harmonic = values.harmonic;
    const Moments& bark = values.bark.shape.overOctaves.linear;
    return {values.octaves[0].contrastDb.valueOr(0),
            values.octaves[1].contrastDb.valueOr(0),
            values.octaves[2].contrastDb.valueOr(0),
            values.octaves[3].contrastDb.valueOr(0),
            values.octaves[0].flatness.valueOr(1),
            values.octaves[1].flatness.valueOr(1),
            values.octaves[2].flatness.valueOr(1),
            values.octaves[3].flatness.valueOr(1),
            values.magnitudes.uniformityBits.valueOr(0),
            octavesOver(values.zeroCrossingRateHz, 50),
            octavesOver(values.spectral.rolloffHz, 50),
            bark.centroid.valueOr(0) + 6,
            bark.spread.valueOr(0),
            values.spectral.overOctaves.power.spread.valueOr(0),
            std::sqrt(values.spectral.variation.linear.valueOr(0.2F)),
            std::sqrt(values.bark.shape.variation.linear.valueOr(0.02F)),
            values.change.predictivity.valueOr(0),
            values.peaks.tonalPowerRatio.valueOr(0),
            values.peaks.concentration.valueOr(0),
            values.peaks.energyEntropyBits.valueOr(0),
            values.peaks.structureBits.valueOr(0),
            periodicity,
            harmonic.noisiness.valueOr(1),
            std::sqrt(harmonic.inharmonicity.valueOr(0.1F)),
            harmonic.series.tristimulus.linear[0].valueOr(0.1F),
            harmonic.series.tristimulus.linear[1].valueOr(0.2F)};
}

} // namespace

FrameTrace traceOf(const FrameValues& values, const FrameAnalyser& analyser) {
    if (analyser.spectrum().isSilent()) {
        return {};
    }
    const bool isPitched = static_cast<bool>(values.harmonic.f0Hz);
    FrameTrace trace{
        values.energy.valueOr(0),
        values.bark.loudness.valueOr(0),
        values.harmonic.f0Hz.valueOr(0),
        std::max(values.peaks.tonalPowerRatio.valueOr(0), isPitched ? analyser.periodicity() : 0),
        values.spectral.overOctaves.power.centroid.valueOr(0),
        values.bark.shape.overOctaves.linear.centroid.valueOr(0),
        {values.cepstrum.mfcc0.valueOr(0)}};
    for (std::size_t index = 0; index < mfccCount; ++index) {
        trace.mfcc[index + 1] = values.cepstrum.mfcc[index].valueOr(0);
    }
    const MelBands& mel = analyser.melEnergies();
    for (std::size_t pair = 0; pair < trace.melEnergies.size(); ++pair) {
        trace.melEnergies[pair] = mel[2 * pair] + mel[2 * pair + 1];
    }
    std::copy_n(&mel[firstSpeechBand], speechBandCount, trace.speechEnergies.begin());
    std::ranges::transform(colourOf(values, analyser.periodicity()), trace.colour.begin(),
                           [](float value) { return dsp::CompactFloat(value > 0 ? value : 0.0F); });
    return trace;
}

} // namespace sonomorph::descriptors
