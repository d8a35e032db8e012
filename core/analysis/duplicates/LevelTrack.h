#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

#include <optional>
#include <span>
#include <vector>

namespace sonomorph::duplicates {

/// The levels of a whole recording over time, as the bytes that a library stores. Empty if unknown.
/// BandTrack.h gives the layout.
using LevelTrack = std::vector<std::uint8_t>;

/// A stand-in for audio that was analysed before there were level tracks, from the 192 linear
/// levels of its waveform. It serves as either side of `align`, but never makes a sure match.
LevelTrack coarseLevelTrack(std::span<const std::uint8_t> waveform, double durationS,
                            const std::optional<Fingerprint>& fingerprint);

} // namespace sonomorph::duplicates
