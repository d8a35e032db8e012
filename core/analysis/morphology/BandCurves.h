#pragma once

#include "core/analysis/descriptors/Tracks.h"

namespace sonomorph::morphology {

inline constexpr std::size_t levelBandCount = descriptors::melBandCount / 2;

/// One number for each pair of mel bands, from the lowest.
using BandValues = std::array<float, levelBandCount>;

/// One curve at the frame rate for each pair of mel bands.
using BandCurves = std::array<std::vector<float>, levelBandCount>;

/// The energy in each band, frame by frame.
inline BandCurves bandEnergies(const descriptors::Tracks& tracks, TimeSpan span) {
    return descriptors::frameCurves(tracks, span, &descriptors::FrameTrace::melEnergies);
}

} // namespace sonomorph::morphology
