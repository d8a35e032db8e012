#include "core/analysis/descriptors/Cepstrum.h"

#include "core/signal/dsp/VectorMath.h"

#include <numbers>

namespace sonomorph::descriptors {

// The bands end at 16 kHz, above which sample rates and codecs differ in what they keep.
Cepstrum::Cepstrum(const Spectrum& spectrum)
    : filters_(dsp::FilterBank::mel(melBandCount, 0, 16000, spectrum.binHz(), spectrum.size())
                   .throughEar()) {
    for (std::size_t order = 0; order <= mfccCount; ++order) {
        const double scale = std::sqrt((order == 0 ? 1.0 : 2.0) / melBandCount);
        for (std::size_t band = 0; band < melBandCount; ++band) {
            const double angle =
                std::numbers::pi * static_cast<double>(order * (2 * band + 1)) / (2 * melBandCount);
            cosines_[order * melBandCount + band] = static_cast<float>(scale * std::cos(angle));
        }
    }
}

CepstrumValues Cepstrum::measure(const Spectrum& spectrum) {
    filters_.apply(spectrum.components().powers(), energies_);
    dsp::scaleAndFloor(energies_, spectrum.energyPerPower(), 0, 0, energies_);
    return measureBands(energies_);
}

CepstrumValues Cepstrum::measureBands(const MelBands& energies) {
    // The floor follows the strongest band, 80 dB below it, so that gain moves mfcc_0 alone.
    MelBands logs{};
    dsp::logarithms(energies, 1, std::max(1e-8F * dsp::peakOf(energies), 1e-36F), logs);
    std::array<float, mfccCount + 1> coefficients{};
    dsp::dotRows(cosines_, logs, coefficients);
    CepstrumValues values{coefficients[0]};
    for (std::size_t index = 0; index < mfccCount; ++index) {
        values.mfcc[index] = coefficients[index + 1];
        values.delta[index] = *values.mfcc[index] - *previous_.mfcc[index];
        values.secondDelta[index] = *values.delta[index] - *previous_.delta[index];
    }
    previous_ = values;
    return values;
}

} // namespace sonomorph::descriptors
