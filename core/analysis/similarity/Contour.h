#pragma once

#include <array>
#include <span>

// The contours at the start of a signature's dynamics and melody coordinates. Sounds and sketches
// are brought to the same form here, as signature coordinates before rounding.

namespace sonomorph::similarity {

inline constexpr std::size_t contourPoints = 16;
using Contour = std::array<float, contourPoints>;

/// From a loudness in any unit; its largest value becomes 60, and 0 becomes -60.
Contour levelContour(std::span<const float> loudness);

/// From semitones. Beyond a few semitones of movement only the shape is kept, at an RMS of 40.
Contour pitchContour(std::span<const float> semitones);

} // namespace sonomorph::similarity
