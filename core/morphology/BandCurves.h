#pragma once

#include "core/descriptors/Tracks.h"

namespace sonomorph::morphology {

inline constexpr std::size_t levelBandCount = descriptors::melBandCount / 2;

/// One number for each pair of mel bands, from the lowest.
using BandValues = std::array<float, levelBandCount>;

/// One curve at the frame rate for each pair of mel bands.
using BandCurves = std::array<std::vector<float>, levelBandCount>;

/// The energy in each band, frame by frame.
inline BandCurves bandEnergies(const descriptors::Tracks& tracks, TimeSpan span) {
    BandCurves bands;
    for (std::size_t band = 0; band < levelBandCount; ++band) {
        bands[band] = descriptors::frameCurve(
            tracks, span,
            [=](const descriptors::FrameTrace& frame) -> float { return frame.melEnergies[band]; });
    }
    return bands;
}

} // namespace sonomorph::morphology
