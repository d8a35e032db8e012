#pragma once

#include "core/analysis/descriptors/PeakPicker.h"

// Descriptors of the peaks of a spectrum, which come in rising frequency. `energy` is the frame's.
// `scratch` is working space, with a place for each bin.

namespace sonomorph::descriptors {

/// The share of the energy in peaks that stand 10 dB above the geometric mean of the 48 bins around
/// them (Lerch, 3.4.1.3). None for silence.
Reading tonalPowerRatio(const Peaks& peaks, const Components& bins, float energy,
                        std::span<float> scratch);

/// The pitch, on a grid of `division` semitones, that gathers most amplitude when each peak votes
/// for itself and five subharmonics; the highest wins a tie (Malt and Jourdan, III-G). MIDI; none
/// without peaks. Takes at most `PeakPicker::strongCapacity` peaks.
Reading virtualFundamentalMidi(std::span<const Peak> peaks, float division);

/// Describes the peaks at multiples of the strongest one (Srinivasan and Kankanhalli, 3.1).
struct DominantSeries {
    Reading concentration; ///< their share of the energy
    Reading entropyBits;   ///< of the energy's distribution among them
};
/// Both are none without peaks.
DominantSeries dominantSeries(const Peaks& peaks, float binHz, float energy);

/// The entropy of the distances between neighbouring peaks, rounded to bins (Srinivasan and
/// Kankanhalli, 3.1). Bits; none for fewer than two peaks. Takes at most `strongCapacity` peaks.
Reading peakStructureBits(std::span<const Peak> peaks, float binHz);

/// The shares of the peaks' energy in the pitch classes from C. None without peaks. Takes at most
/// `strongCapacity`.
std::array<Reading, 12> chromaOf(std::span<const Peak> peaks);

} // namespace sonomorph::descriptors
