#pragma once

#include "core/analysis/descriptors/PeakPicker.h"
#include "core/analysis/descriptors/ShapeDescriptors.h"
#include "core/analysis/descriptors/Spectrum.h"

namespace sonomorph::descriptors {

/// The sinusoidal harmonic model of Peeters 2004, 2.3, and the descriptors of section 7.
class HarmonicModel {
public:
    explicit HarmonicModel(float rolloffShare);

    /// Without a fundamental all energy is noise, and the rest is none.
    HarmonicValues measure(Reading f0Hz, const Peaks& peaks, const Spectrum& spectrum);

    void interrupt() { shape_.interrupt(); }

private:
    static constexpr std::size_t capacity = 64;

    /// Takes the strongest peak near each multiple, or else the spectrum at the multiple itself.
    void findHarmonics(float f0Hz, const Peaks& peaks, const Spectrum& spectrum);

    Components harmonics_;
    ShapeMeter shape_;
};

/// The energy-weighted distance of partials from the multiples of `f0Hz`, from 0 to 1 (7.1.3).
Reading inharmonicityOf(const Components& harmonics, float f0Hz);

} // namespace sonomorph::descriptors
