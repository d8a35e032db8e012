#pragma once

#include "core/analysis/descriptors/ShapeDescriptors.h"
#include "core/analysis/descriptors/Spectrum.h"
#include "core/signal/dsp/FilterBank.h"

namespace sonomorph::descriptors {

/// The perceptual model of Peeters 2004, 2.4, and the descriptors of section 8: the spectrum after
/// the ear's filter, in Bark bands.
class LoudnessModel {
public:
    LoudnessModel(const Spectrum& spectrum, float rolloffShare);

    /// For a spectrum that is not silent.
    LoudnessValues measure(const Spectrum& spectrum);

    /// From the energy in each band, after the ear's filter.
    LoudnessValues measureBands(const std::array<float, barkBandCount>& energies);

    void interrupt() { shape_.interrupt(); }

private:
    dsp::FilterBank filters_;
    std::array<float, barkBandCount> sharpnessWeights_{};
    Components bands_;
    ShapeMeter shape_;
};

} // namespace sonomorph::descriptors
