#pragma once

#include "core/analysis/descriptors/Spectrum.h"
#include "core/signal/dsp/FilterBank.h"

namespace sonomorph::descriptors {

inline constexpr std::size_t melBandCount = 40;
using MelBands = std::array<float, melBandCount>;

/// Mel-frequency cepstral coefficients and their changes (Peeters 2004, 6.3.1): the orthonormal
/// cosine transform of the natural logarithms of the bands' energies.
class Cepstrum {
public:
    explicit Cepstrum(const Spectrum& spectrum);

    /// For a spectrum that is not silent.
    CepstrumValues measure(const Spectrum& spectrum);

    /// From the energy in each band, after the ear's filter. The deltas look back, and so are none
    /// for the first one or two frames.
    CepstrumValues measureBands(const MelBands& energies);

    /// The energies that `measure` last found.
    const MelBands& energies() const { return energies_; }

    void interrupt() { previous_ = {}; }

private:
    dsp::FilterBank filters_;
    std::array<float, (mfccCount + 1) * melBandCount> cosines_{}; ///< order by order
    MelBands energies_{};
    CepstrumValues previous_;
};

} // namespace sonomorph::descriptors
