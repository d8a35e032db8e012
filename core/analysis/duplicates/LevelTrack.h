#pragma once

#include "core/analysis/duplicates/Fingerprint.h"

#include <optional>
#include <span>
#include <vector>

namespace sonomorph::duplicates {

/// How a whole recording goes in time, as the bytes that a library stores. Empty if it is not
/// known. BandTrack.h gives their layout.
using LevelTrack = std::vector<std::uint8_t>;

/// A stand-in for audio that was analysed before there were level tracks, from the 192 linear
/// levels of its waveform. It serves as either side of `align`, but never makes a sure match.
LevelTrack coarseLevelTrack(std::span<const std::uint8_t> waveform, double durationS,
                            const std::optional<Fingerprint>& fingerprint);

} // namespace sonomorph::duplicates
