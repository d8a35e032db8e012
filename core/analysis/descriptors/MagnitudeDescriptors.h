#pragma once

#include "core/analysis/descriptors/Components.h"

// Descriptors of the distribution of a spectrum's magnitudes, regardless of their frequencies. All
// are none for silence.

namespace sonomorph::descriptors {

/// Takes the descriptors of whole spectra (Lerch, 3.2.7, 3.2.8 and 3.4.1; Srinivasan and
/// Kankanhalli, 2 and 4.3) and of their octaves from 250 Hz to 4 kHz (Peeters 2004, 9.1; Peeters
/// and Deruty, III-B).
class MagnitudeMeter {
public:
    explicit MagnitudeMeter(std::size_t capacity);

    MagnitudeValues measureWhole(const Components& bins);
    std::array<OctaveValues, 4> measureOctaves(const Components& bins);

private:
    OctaveValues measureBand(const Components& bins, float lowHz, float highHz);

    AlignedVector<float> scratch_;
};

} // namespace sonomorph::descriptors
