#include "core/analysis/descriptors/LoudnessModel.h"

#include "core/signal/dsp/VectorMath.h"

namespace sonomorph::descriptors {

LoudnessModel::LoudnessModel(const Spectrum& spectrum, float rolloffShare)
    : filters_(dsp::FilterBank::bark(spectrum.binHz(), spectrum.size()).throughEar()),
      bands_(barkBandCount), shape_(barkBandCount, rolloffShare) {
    bands_.setFrequencies(filters_.centresHz());
    for (std::size_t index = 0; index < barkBandCount; ++index) {
        const auto band = static_cast<float>(index + 1);
        sharpnessWeights_[index] =
            0.11F * band * (band < 15 ? 1 : 0.066F * std::exp(0.171F * band));
    }
}

LoudnessValues LoudnessModel::measure(const Spectrum& spectrum) {
    std::array<float, barkBandCount> energies{};
    filters_.apply(spectrum.components().powers(), energies);
    dsp::scaleAndFloor(energies, spectrum.energyPerPower(), 0, 0, energies);
    return measureBands(energies);
}

LoudnessValues LoudnessModel::measureBands(const std::array<float, barkBandCount>& energies) {
    std::array<float, barkBandCount> logs{};
    std::array<float, barkBandCount> amplitudes{};
    std::array<float, barkBandCount> specific{};
    dsp::logarithms(energies, 1, 1e-36F, logs);
    dsp::exponentials(logs, 0.5F, amplitudes);
    dsp::exponentials(logs, 0.23F, specific);
    bands_.setAmplitudes(amplitudes);

    const float loudness = dsp::sum(specific);
    const float rest = 1 - dsp::peakOf(specific) / loudness;
    LoudnessValues values{loudness,
                          {},
                          dsp::dot(specific, sharpnessWeights_) / loudness,
                          rest * rest,
                          seriesOf(bands_),
                          shape_.measure(bands_)};
    for (std::size_t band = 0; band < barkBandCount; ++band) {
        values.relativeLoudness[band] = specific[band] / loudness;
    }
    return values;
}

} // namespace sonomorph::descriptors
