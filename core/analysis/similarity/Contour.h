#pragma once

#include <array>
#include <span>

// The contours with which the runs of dynamics and of melody begin. Sounds and sketches are brought
// to the same form here, as signature coordinates before rounding.

namespace sonomorph::similarity {

inline constexpr std::size_t contourPoints = 16;
using Contour = std::array<float, contourPoints>;

/// From a loudness in any unit; its largest value becomes 60, and 0 becomes -60.
Contour levelContour(std::span<const float> loudness);

/// From semitones. Only the shape is kept once the pitch moves by more than a few, at an RMS of 40.
Contour pitchContour(std::span<const float> semitones);

} // namespace sonomorph::similarity
