#include "core/analysis/descriptors/FrameAnalyser.h"

#include "core/analysis/descriptors/PeakDescriptors.h"
#include "core/signal/dsp/AnalysisRate.h"

namespace sonomorph::descriptors {

FrameAnalyser::FrameAnalyser(const FrameSettings& settings)
    : settings_(settings), spectrum_(settings.windowSamples),
      shape_(spectrum_.size(), settings.rolloffShare), magnitudes_(spectrum_.size()),
      correlation_(spectrum_), peaks_(spectrum_.size()), harmonics_(settings.rolloffShare),
      loudness_(spectrum_, settings.rolloffShare), cepstrum_(spectrum_),
      change_(spectrum_.components()), scratch_(spectrum_.size()) {}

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
    values.energy = spectrum_.energy();
    if (runs(Stage::ZeroCrossings)) {
        values.zeroCrossingRateHz = static_cast<double>(dsp::countSignChanges(frame)) *
                                    dsp::analysisRateHz / static_cast<double>(frame.size() - 1);
    }
    measureTones(values);
    measureSpectrum(values);
    return values;
}

void FrameAnalyser::interrupt() {
    shape_.interrupt();
    pitch_ = {};
    harmonics_.interrupt();
    loudness_.interrupt();
    cepstrum_.interrupt();
    change_.interrupt();
    periodicity_ = 0;
}

void FrameAnalyser::measureSpectrum(FrameValues& values) {
    const Components& bins = spectrum_.components();
    if (runs(Stage::Shape)) {
        values.spectral = shape_.measure(bins);
    }
    if (runs(Stage::Magnitudes)) {
        values.magnitudes = magnitudes_.measureWhole(bins);
    }
    if (runs(Stage::Octaves)) {
        values.octaves = magnitudes_.measureOctaves(bins);
    }
    if (runs(Stage::Loudness)) {
        values.bark = loudness_.measure(spectrum_);
    }
    if (runs(Stage::Cepstrum)) {
        values.cepstrum = cepstrum_.measure(spectrum_);
    }
    if (runs(Stage::Changes)) {
        values.change = change_.measure(bins, spectrum_.bins());
    }
}

void FrameAnalyser::measureTones(FrameValues& values) {
    if (runs(Stage::Peaks)) {
        peaks_.pick(spectrum_.components());
    }
    if (runs(Stage::PeakStructure)) {
        values.peaks = measurePeaks();
    }
    if (runs(Stage::VirtualFundamental)) {
        values.peaks.virtualFundamentalMidi =
            virtualFundamentalMidi(peaks_.strong(), settings_.temperedDivision);
    }
    if (runs(Stage::Correlation)) {
        correlation_.analyse(spectrum_);
    }
    if (runs(Stage::CorrelationShape)) {
        values.correlation = correlation_.measure(spectrum_);
    }
    if (runs(Stage::Fundamental)) {
        const Fundamental fundamental =
            pitch_.tracker.find(spectrum_, correlation_, peaks_.strong());
        periodicity_ = fundamental.periodicity;
        values.harmonic.f0Hz = fundamental.hz;
        pitch_.f0Hz = fundamental.hz.valueOr(0);
    }
    if (runs(Stage::Harmonics)) {
        values.harmonic = harmonics_.measure(values.harmonic.f0Hz, peaks_.all(), spectrum_);
    }
}

PeakValues FrameAnalyser::measurePeaks() {
    const DominantSeries series =
        dominantSeries(peaks_.all(), spectrum_.binHz(), spectrum_.energy());
    return {tonalPowerRatio(peaks_.all(), spectrum_.components(), spectrum_.energy(), scratch_),
            {},
            series.concentration,
            series.entropyBits,
            peakStructureBits(peaks_.strong(), spectrum_.binHz()),
            chromaOf(peaks_.strong())};
}

} // namespace sonomorph::descriptors
