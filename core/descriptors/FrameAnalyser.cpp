#include "core/descriptors/FrameAnalyser.h"

#include "core/audio/MonoReader.h"
#include "core/descriptors/PeakDescriptors.h"

namespace sonomorph {

FrameAnalyser::FrameAnalyser(const FrameSettings& settings)
    : settings_(settings), spectrum_(settings.windowSamples),
      shape_(spectrum_.size(), settings.rolloffShare), magnitudes_(spectrum_.size()),
      correlation_(spectrum_), peaks_(spectrum_.size()), harmonics_(settings.rolloffShare),
      loudness_(spectrum_, settings.rolloffShare), cepstrum_(spectrum_),
      change_(spectrum_.components()) {}

FrameValues FrameAnalyser::analyse(std::span<const float> frame) {
    FrameValues values;
    spectrum_.analyse(frame);
    if (spectrum_.isSilent()) {
        interrupt();
        values.energy = 0.0F;
        values.harmonic.harmonicEnergy = 0.0F;
        values.harmonic.noiseEnergy = 0.0F;
        values.bark.loudness = 0.0F;
        return values;
    }
    const Components& bins = spectrum_.components();
    peaks_.pick(bins);
    correlation_.analyse(spectrum_);
    const Fundamental fundamental = fundamental_.find(spectrum_, correlation_, peaks_.strong());
    periodicity_ = fundamental.periodicity;

    values.energy = spectrum_.energy();
    values.zeroCrossingRateHz = static_cast<double>(countSignChanges(frame)) * analysisRateHz /
                                static_cast<double>(frame.size() - 1);
    values.spectral = shape_.measure(bins);
    values.magnitudes = magnitudes_.measureWhole(bins);
    values.octaves = magnitudes_.measureOctaves(bins);
    values.correlation = correlation_.measure(spectrum_);
    values.peaks = measurePeaks();
    values.harmonic = harmonics_.measure(fundamental.hz, peaks_.all(), spectrum_);
    values.bark = loudness_.measure(spectrum_);
    values.cepstrum = cepstrum_.measure(spectrum_);
    values.change = change_.measure(bins, spectrum_.bins());
    return values;
}

void FrameAnalyser::interrupt() {
    shape_.interrupt();
    fundamental_.interrupt();
    harmonics_.interrupt();
    loudness_.interrupt();
    cepstrum_.interrupt();
    change_.interrupt();
    periodicity_ = 0;
}

PeakValues FrameAnalyser::measurePeaks() const {
    const DominantSeries series =
        dominantSeries(peaks_.all(), spectrum_.binHz(), spectrum_.energy());
    return {tonalPowerRatio(peaks_.all(), spectrum_.components(), spectrum_.energy()),
            virtualFundamentalMidi(peaks_.strong(), settings_.temperedDivision),
            series.concentration,
            series.entropyBits,
            peakStructureBits(peaks_.strong(), spectrum_.binHz()),
            chromaOf(peaks_.strong())};
}

} // namespace sonomorph
